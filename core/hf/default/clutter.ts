import type { Labelling } from "./labelling.ts";
import { typicalScale } from "./noise.ts";
import type { Objective } from "./objective.ts";

/** Only a structure with a smaller share of the inliers can be too strewn to be real. */
const MINOR_SHARE = 0.1;

/**
 * Removes the structures that are far looser than the scene or are strewn among other labels.
 * Right matches on trees and bushes fit a loose homography much better than they fit being outliers,
 * yet nobody would call them a plane. They stay until the labels are final, since they keep those
 * matches from forming many small planes or joining the tails of the real ones. Likewise, wrong
 * matches on a repeated pattern can fit an F, but do not hang together as an object does.
 */
export function removeClutter(labelling: Labelling, { sizeFactor }: Objective): void {
  const { labels, sizes } = labelling;
  const sceneScale = typicalScale(labelling) ?? Infinity;
  const { mostLooseness, leastCohesion } = labelling.problem.tuning;
  const clutter = labelling.structures.flatMap(({ scale, pin }, index) => {
    const together = cohesion(labelling, index + 1);
    const isLoose =
      scale / sceneScale > Math.max(1, (mostLooseness / sizeFactor) * Math.sqrt(together));
    const isMinor = sizes[index + 1] < MINOR_SHARE * (labels.length - sizes[0]);
    const isStrewn = isMinor && together < leastCohesion * Math.min(1, sizeFactor);
    return (isLoose || isStrewn) && pin === undefined ? [index + 1] : [];
  });
  for (const label of clutter.reverse()) {
    for (const row of labelling.rowsOf(label)) labelling.assign(row, 0);
    labelling.remove(label);
  }
}

/** The share of a structure's edges in the neighbour graph that stay inside it, by weight. */
function cohesion(labelling: Labelling, label: number): number {
  const { starts, weights } = labelling.problem.graph;
  let inside = 0;
  let total = 0;
  for (const row of labelling.rowsOf(label)) {
    inside += labelling.tieOf(row);
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) total += weights[edge];
  }
  return inside / total;
}
