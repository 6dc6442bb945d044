/** What each label costs for each superpixel, in a table with a row for each. No label costs 0. */
import { NONE, type Side } from "./side.ts";

/** Glare or a thin thing in front spoils a superpixel of any structure, so a mismatch costs no more. */
const MISMATCH = 0.7;

/** Streaks and soft shadows line up this well under many a wrong warp, so it earns nothing. */
const BY_CHANCE = -0.2;

/** Of a superpixel that leaves the other photo, and so cannot be compared. */
const UNSEEN = 0.3;

/** At a superpixel that holds one of its matches, and right beside one. */
const AT_MATCH = -1.5;
const BESIDE_MATCH = -0.5;

/**
 * Farther off, the cost grows by `slope` · log(1 + distance / `reach`), in sides of a superpixel. So
 * a blank wall goes with the matches on it, and a blank sky with none. The slope is steeper by
 * `smallness` · log(the largest structure's anchors / its own), since a small one ends sooner.
 */
const DISTANCE = { reach: 5, slope: 0.4, smallness: 0.1 };

/** Where a structure was not looked for: too much for neighbours to outweigh, but not for a stroke. */
const OUT_OF_REACH = 4;

export function alignmentCosts({ sheet, alignments }: Side): Float32Array {
  const { count } = sheet.superpixels;
  const columns = alignments.length;
  const table = new Float32Array(count * columns).fill(OUT_OF_REACH);
  const most = Math.max(...alignments.map((each) => each?.anchorCount ?? 0));
  for (let s = 0; s < count; s++) table[s * columns + NONE] = 0;
  alignments.forEach((alignment, column) => {
    if (!alignment) return;
    const { anchorCount, distances, costs } = alignment;
    const slope = DISTANCE.slope + DISTANCE.smallness * Math.log(most / anchorCount);
    for (let s = 0; s < count; s++) {
      if (distances[s] === Infinity) continue;
      const far = slope * Math.log(1 + distances[s] / DISTANCE.reach);
      table[s * columns + column] =
        weighed(costs[s]) + (distances[s] === 0 ? AT_MATCH : BESIDE_MATCH + far);
    }
  });
  return table;
}

function weighed(alignmentCost: number): number {
  if (alignmentCost === Infinity) return UNSEEN;
  return alignmentCost > 0
    ? Math.min(alignmentCost, MISMATCH)
    : Math.min(alignmentCost - BY_CHANCE, 0);
}
