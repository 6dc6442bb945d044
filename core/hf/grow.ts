import type { ModelName } from "../geometry/model-name.ts";
import { MODELS } from "../geometry/models.ts";
import { withResidualKernels } from "../kernels/residual-kernel.ts";
import type { PointSet } from "../points.ts";
import { canonicalise } from "./canonical-points.ts";
import { growFromSeeds } from "./default/growth.ts";
import { UNPINNED } from "./result.ts";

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
  const { points: canonical, rowOfInput, inputOfRow } = canonicalise(points, 0);
  if (selection.length === 0 || canonical.count <= MODELS[model].sampleSize)
    return new Int32Array();
  const pinned = new Int32Array(canonical.count).fill(UNPINNED);
  locked.forEach((isLocked, input) => {
    if (isLocked) pinned[rowOfInput[input]] = labels[input];
  });
  const seeds = Int32Array.from(new Set(selection.map((input) => rowOfInput[input]))).sort();
  for (const row of seeds) pinned[row] = UNPINNED;

  const known = inputOfRow.map((input) => labels[input]);
  const grown = new Set(
    withResidualKernels(() => growFromSeeds(canonical, MODELS[model], { known, pinned, seeds })),
  );
  return rowOfInput.map((_, input) => input).filter((input) => grown.has(rowOfInput[input]));
}
