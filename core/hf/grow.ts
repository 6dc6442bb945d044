import { fitModel, residualsTo } from "../geometry/fit-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { PointSet } from "../points.ts";

export interface GrowInput {
  readonly points: PointSet;
  readonly model: ModelName;
  readonly labels: Int32Array;
  readonly locked: Uint8Array;
  readonly selection: Int32Array;
}

export function growStructure({ points, model, locked, selection }: GrowInput): Int32Array {
  let rows = selection;
  for (let round = 0; round < 5; round++) {
    const fitted = fitModel(model, points, rows);
    if (!fitted) return new Int32Array();
    const residuals = residualsTo(model, fitted.parameters, points);
    rows = Int32Array.from(residuals.keys()).filter(
      (row) => !locked[row] && residuals[row] < 3 * fitted.scale,
    );
  }
  return rows;
}
