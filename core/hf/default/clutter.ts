import type { Labelling } from "./labelling.ts";
import { typicalScale } from "./noise.ts";
import type { Objective } from "./objective.ts";

/**
 * Removes the structures that are both far looser than the scene and strewn among other labels.
 * Right matches on trees and bushes fit a loose homography much better than they fit being outliers,
 * yet nobody would call them a plane. They stay until the labels are final, since they keep those
 * matches from forming many small planes or joining the tails of the real ones.
 */
export function removeClutter(labelling: Labelling, { sizeFactor }: Objective): void {
  const sceneScale = typicalScale(labelling) ?? Infinity;
  const limit = labelling.problem.tuning.mostLooseness / sizeFactor;
  const clutter = labelling.structures.flatMap(({ scale, pin }, index) => {
    const isClutter = scale / sceneScale > limit * Math.sqrt(cohesion(labelling, index + 1));
    return isClutter && pin === undefined && scale > sceneScale ? [index + 1] : [];
  });
  for (const label of clutter.reverse()) {
    for (const row of labelling.rowsOf(label)) labelling.assign(row, 0);
    labelling.remove(label);
  }
}

/** The share of a structure's edges in the neighbour graph that stay inside it, by weight. */
function cohesion(labelling: Labelling, label: number): number {
  const { starts, ends, weights } = labelling.problem.graph;
  let inside = 0;
  let total = 0;
  for (const row of labelling.rowsOf(label)) {
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      total += weights[edge];
      if (labelling.labels[ends[edge]] === label) inside += weights[edge];
    }
  }
  return inside / total;
}
