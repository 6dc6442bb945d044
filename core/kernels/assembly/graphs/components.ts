// The connected components of the subgraph of some rows and of the edges of at least a given
// weight.
import { Integers } from "../shared/arrays";
import { Field, graphOf } from "./field";

/**
 * Numbers the components from 1 in `componentOf`, indexed by row. Returns the first of the largest.
 */
export function findComponents(
  field: Field,
  rows: Integers,
  count: i32,
  least: f32,
  componentOf: Integers,
): i32 {
  const starts = graphOf(field, 0).starts;
  const ends = graphOf(field, 0).ends;
  const weights = graphOf(field, 0).weights;
  const unreached = field.marks;
  const queue = field.queue;
  for (let i = 0; i < count; i++) unreached[rows[i]] = 1;
  let largest = 0;
  let largestSize = 0;
  for (let i = 0, component = 0, tail = 0; i < count && tail < count; i++) {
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
    component++;
    for (let at = first; at < tail; at++) componentOf[queue[at]] = component;
    if (tail - first <= largestSize) continue;
    largest = component;
    largestSize = tail - first;
  }
  return largest;
}

/**
 * Moves the rows of the largest component to the front, in their order, and returns their number.
 */
export function keepLargestComponent(
  field: Field,
  rows: Integers,
  count: i32,
  least: f32,
  componentOf: Integers,
): i32 {
  const largest = findComponents(field, rows, count, least, componentOf);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const row = rows[i];
    rows[kept] = row;
    kept += i32(componentOf[row] === largest);
  }
  return kept;
}
