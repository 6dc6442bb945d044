import type { Labelling } from "./labelling.ts";

/** A row is in the core if edges of this total weight join it to its own structure. */
const LEAST_TIE = 2;

/**
 * Up to `most` rows of a structure that lie among their like. A model that has freedom to spare
 * takes in a few far strays, and these would ruin a plain fit or a mean of its rows.
 */
export function coreRows(labelling: Labelling, label: number, most: number): Int32Array {
  const { labels, problem } = labelling;
  if (!problem.tuning.isCompact) return labelling.rowsOf(label, most);
  const core: number[] = [];
  for (let row = 0; row < labels.length && core.length < most; row++) {
    if (labels[row] === label && labelling.tieOf(row) >= LEAST_TIE) core.push(row);
  }
  const isFair = 2 * core.length > Math.min(most, labelling.sizes[label]);
  return isFair ? Int32Array.from(core) : labelling.rowsOf(label, most);
}
