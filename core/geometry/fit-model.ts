import { selectRows, type PointSet, type CoordinateMap } from "../points.ts";
import { describeModel } from "./describe-model.ts";
import type { FittedModel } from "./fitted-model.ts";
import type { ModelName } from "./model-name.ts";
import { MODELS } from "./models.ts";
import { fitRobustly } from "./robust-fit.ts";

/** The model of one structure, robust to a few outliers. Null if the rows give none. */
export function fitModel(
  name: ModelName,
  points: PointSet,
  rows: ArrayLike<number>,
): FittedModel | null {
  const inliers = selectRows(points, rows);
  const fitted = fitRobustly(MODELS[name], inliers);
  return fitted && describeModel(name, inliers, fitted);
}

/** Each row's distance from a model, in pixels. For H and F it is the Sampson distance. */
export function residualsTo(
  name: ModelName,
  parameters: ArrayLike<number>,
  points: PointSet,
): Float64Array {
  const residuals = new Float64Array(points.count);
  MODELS[name].squaredResiduals(points, Float64Array.from(parameters), residuals);
  for (let row = 0; row < points.count; row++) residuals[row] = Math.sqrt(residuals[row]);
  return residuals;
}

/** The same model after every coordinate x has become scale · x + shift. */
export function remapParameters(
  name: ModelName,
  parameters: ArrayLike<number>,
  map: CoordinateMap,
): number[] {
  return Array.from(MODELS[name].remap(Float64Array.from(parameters), map));
}
