/**
 * The least energy by which a move that would relabel each row was rejected. It feeds the doubt: a
 * whole patch can be wrong while each of its rows alone looks certain.
 */
import { median } from "../../../order-statistics.ts";
import type { Labelling } from "../energy/labelling.ts";
import { SAFE_MARGIN, SAMPLE_ROWS } from "../problem.ts";

/** Records a rejected proposal's margin for the rows that it would have regrouped. */
export function recordRejection(kept: Labelling, rejected: Labelling, margin: number): void {
  if (margin >= SAFE_MARGIN) return;
  const { margins } = kept.problem;
  const width = rejected.sizes.length;
  const shared = new Int32Array(kept.sizes.length * width);
  const [before, after] = [kept.labels, rejected.labels];
  for (let row = 0; row < before.length; row++) shared[before[row] * width + after[row]]++;
  // A move may renumber the structures. Two are the same if they share most of the rows of both.
  const limits = new Float32Array(shared.length).map((_, pair) => {
    const [first, second] = [Math.floor(pair / width), pair % width];
    const isSame =
      first === 0 || second === 0
        ? first === second
        : 2 * shared[pair] > Math.max(kept.sizes[first], rejected.sizes[second]);
    return isSame ? Infinity : margin;
  });
  for (let row = 0; row < before.length; row++) {
    const squaredThreshold = limits[before[row] * width + after[row]];
    if (squaredThreshold < margins[row]) margins[row] = squaredThreshold;
  }
}

/** The rows of a sample keep their margins, and the rest get the usual one of their label. */
export function extendMargins(sample: Labelling, whole: Labelling): void {
  const known = sample.problem.margins;
  const usual = whole.sizes.map((_, label) => {
    const rows = whole.rowsOf(label, SAMPLE_ROWS).filter((row) => row < known.length);
    return rows.length > 0 ? median(Array.from(rows, (row) => known[row])) : SAFE_MARGIN;
  });
  whole.labels.forEach((label, row) => (whole.problem.margins[row] = known[row] ?? usual[label]));
}
