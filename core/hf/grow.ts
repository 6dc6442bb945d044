import type { ModelName } from "../geometry/model-name.ts";
import { MODELS } from "../geometry/models.ts";
import { withResidualKernels } from "../kernels/residual-kernel.ts";
import type { PointSet } from "../points.ts";
import { canonicalise } from "./canonical-points.ts";
import { growFromSeeds } from "./default/growth.ts";
import { canonicalLocks } from "./locks.ts";

export interface GrowInput {
  readonly points: PointSet;
  readonly model: ModelName;
  readonly labels: Int32Array;
  /** 1 for rows that must keep their labels, unless they are selected. */
  readonly locked: Uint8Array;
  readonly selection: Int32Array;
}

/**
 * The rows of the structure that most of the selection lies on, whether it is new, was swallowed by
 * a larger one or is known already. Wrong matches in the selection are left out. Empty if the
 * selection lies on no structure.
 */
export function growStructure({ points, model, labels, locked, selection }: GrowInput): Int32Array {
  const canonical = canonicalise(points, 0);
  const { rowOfInput } = canonical;
  if (selection.length === 0 || canonical.points.count <= MODELS[model].sampleSize)
    return new Int32Array();
  const locks = canonicalLocks({ labels, locked }, canonical);
  const seeds = Int32Array.from(new Set(selection.map((input) => rowOfInput[input]))).sort();
  for (const row of seeds) locks.locked[row] = 0;

  const grown = new Set(
    withResidualKernels(() => growFromSeeds(canonical.points, MODELS[model], locks, seeds)),
  );
  return rowOfInput.map((_, input) => input).filter((input) => grown.has(rowOfInput[input]));
}
