// The islands that some rows form when only they and edges of at least a given weight are left.
import { Integers } from "../shared/arrays";
import { Field, graphOf } from "./field";

/** Numbers the islands from 1 in `islandOf`, which is indexed by row. Gives the first of the largest. */
export function findIslands(
  field: Field,
  rows: Integers,
  count: i32,
  least: f32,
  islandOf: Integers,
): i32 {
  const starts = graphOf(field, 0).starts;
  const ends = graphOf(field, 0).ends;
  const weights = graphOf(field, 0).weights;
  const unreached = field.marks;
  const queue = field.queue;
  for (let i = 0; i < count; i++) unreached[rows[i]] = 1;
  let largest = 0;
  let largestSize = 0;
  for (let i = 0, island = 0, tail = 0; i < count && tail < count; i++) {
    if (!unreached[rows[i]]) continue;
    const first = tail;
    unreached[rows[i]] = 0;
    queue[tail++] = rows[i];
    for (let head = first; head < tail && tail < count; head++) {
      const last = starts[queue[head] + 1];
      for (let edge = starts[queue[head]]; edge < last; edge++) {
        // Every end is written, and only a new one is kept: that is quicker than a branch.
        const end = ends[edge];
        const isNew = i32(unreached[end]) & i32(weights[edge] >= least);
        unreached[end] ^= u8(isNew);
        queue[tail] = end;
        tail += isNew;
      }
    }
    island++;
    for (let at = first; at < tail; at++) islandOf[queue[at]] = island;
    if (tail - first <= largestSize) continue;
    largest = island;
    largestSize = tail - first;
  }
  return largest;
}

/** Moves the rows of the largest island to the front, in their order, and gives their number. */
export function keepLargestIsland(
  field: Field,
  rows: Integers,
  count: i32,
  least: f32,
  islandOf: Integers,
): i32 {
  const largest = findIslands(field, rows, count, least, islandOf);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    rows[kept] = row;
    kept += i32(islandOf[row] === largest);
  }
  return kept;
}
