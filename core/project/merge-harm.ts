/** Whether a merge left one of its parts far from the model that now stands for it. */
import { residualsTo } from "../geometry/fit-model.ts";
import { selectRows } from "../points.ts";
import type { PairDocument } from "./document.ts";
import { rowsLabelled } from "./rows.ts";

/** In noise scales. Rows of one true structure have a median residual of under one. */
const MUCH_WORSE = 3;

/** Of the points' own unit. Below it, residuals are rounding, as in exact generated data. */
const MIN_NOISE = 1e-6;

export interface MergeHarm {
  /** The part that suffers most, by its label before the merge. */
  readonly label: number;
  /** Its rows' median residuals, to its own model and to the merged one. */
  readonly before: number;
  readonly after: number;
}

/** Null if one model serves all the `parts` of `earlier`, which are `into` in `merged`, or if that bends. */
export function mergeHarm(
  earlier: PairDocument,
  parts: readonly number[],
  merged: PairDocument,
  into: number,
): MergeHarm | null {
  const { fitted: common, rigid } = merged.structures.find(({ label }) => label === into) ?? {};
  if (!common || rigid === false) return null;
  const structures = earlier.structures.filter(({ label }) => parts.includes(label));
  // A small part fits its own model too well, so the noise is that of the noisiest.
  const noise = Math.max(MIN_NOISE, ...structures.map(({ fitted }) => fitted?.scale ?? 0));
  const harms = structures.flatMap(({ label, fitted }) => {
    if (!fitted) return [];
    const points = selectRows(earlier.points, rowsLabelled(earlier.labels, label));
    const [before, after] = [fitted, common].map(
      ({ parameters }) => residualsTo(earlier.model, parameters, points).sort()[points.count >> 1],
    );
    return after > MUCH_WORSE * Math.max(noise, before) ? [{ label, before, after }] : [];
  });
  return harms.sort((a, b) => b.after - a.after).at(0) ?? null;
}
