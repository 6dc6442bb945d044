/** Rows as they are seen: a point in one view, a match in two, a track where it starts and ends. */
import { rowOf, type PointSet } from "../points.ts";

export type View = 0 | 1;

/** In pixels of a full-size photo, or in a point set's own unit. */
export type Point = readonly [x: number, y: number];

export function viewsOf({ dimension }: PointSet): View[] {
  return dimension === 2 ? [0] : [0, 1];
}

/** What each view has, with this in place of one view's. */
export function withEntry<Item>(both: readonly [Item, Item], view: View, item: Item): [Item, Item] {
  return view === 0 ? [item, both[1]] : [both[0], item];
}

export function otherView(view: View): View {
  return view === 0 ? 1 : 0;
}

/**
 * Where among the coordinates a row's x in this view lies. Its y follows. For a track that is the
 * first or last frame in which it is seen, so both are NaN only if it is never seen.
 */
export function indexInView({ coordinates, dimension }: PointSet, row: number, view: View): number {
  let first = row * dimension;
  let last = first + dimension - 2;
  if (view === 0) {
    while (first < last && Number.isNaN(coordinates[first])) first += 2;
    return first;
  }
  while (last > first && Number.isNaN(coordinates[last])) last -= 2;
  return last;
}

/** A row's points in all views or frames, in runs that no gap interrupts. */
export function seenRuns(points: PointSet, row: number): Point[][] {
  const values = rowOf(points, row);
  const runs: Point[][] = [[]];
  for (let at = 0; at < values.length; at += 2) {
    if (Number.isNaN(values[at])) runs.push([]);
    else runs[runs.length - 1].push([values[at], values[at + 1]]);
  }
  return runs.filter((run) => run.length > 0);
}

export function pointOf(points: PointSet, row: number, view: View): Point {
  const at = indexInView(points, row, view);
  return [points.coordinates[at], points.coordinates[at + 1]];
}

/** The admitted row that lies nearest to `point` in this view, if any lies within `reach`. */
export function nearestRow(
  points: PointSet,
  view: View,
  [x, y]: Point,
  { reach = Infinity, admits }: { reach?: number; admits(row: number): boolean },
): number | null {
  const { count, coordinates } = points;
  let nearest = null;
  let least = reach * reach;
  for (let row = 0; row < count; row++) {
    const at = indexInView(points, row, view);
    const squared = (coordinates[at] - x) ** 2 + (coordinates[at + 1] - y) ** 2;
    if (squared < least && admits(row)) [nearest, least] = [row, squared];
  }
  return nearest;
}
