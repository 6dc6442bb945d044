import KDBush from "kdbush";
import { rowOf, type PointSet } from "../points.ts";
import { pointOf } from "./views.ts";

export const NO_TWIN = -1;

/**
 * For each row of `points`, the nearest row of `known` from which no coordinate differs by more than
 * `tolerance`, or `NO_TWIN`. Among equally near ones, the row with the same index wins. Tracks
 * must have the same gaps.
 */
export function findTwins(points: PointSet, known: PointSet, tolerance: number): Int32Array {
  const index = new KDBush(known.count);
  for (let row = 0; row < known.count; row++) {
    const [x, y] = keyOf(known, row);
    index.add(x, y);
  }
  index.finish();

  return Int32Array.from({ length: points.count }, (_, row) => {
    const own = rowOf(points, row);
    const [x, y] = keyOf(points, row);
    let twin = NO_TWIN;
    let least = tolerance;
    for (const near of index.range(x - tolerance, y - tolerance, x + tolerance, y + tolerance)) {
      let gap = 0;
      for (let axis = 0; axis < known.dimension; axis++) {
        const value = known.coordinates[near * known.dimension + axis];
        if (!Object.is(value, own[axis])) gap = Math.max(gap, Math.abs(value - own[axis]));
      }
      if (gap < least || (gap === least && twin !== row)) [twin, least] = [near, gap];
    }
    return twin;
  });
}

/** The origin for a track that is never seen, since NaN would corrupt the index. */
function keyOf(points: PointSet, row: number): number[] {
  return pointOf(points, row, 0).map((value) => value || 0);
}
