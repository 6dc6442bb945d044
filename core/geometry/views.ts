/** Rows as they are seen: a point in one view, a match in two, a track in its first and last. */
import type { PointSet } from "../points.ts";

export type View = 0 | 1;

/** In pixels of a full-size photo, or in a point set's own unit. */
export type Point = readonly [x: number, y: number];

export function viewsOf({ dimension }: PointSet): View[] {
  return dimension === 2 ? [0] : [0, 1];
}

export function otherView(view: View): View {
  return view === 0 ? 1 : 0;
}

/** Where in a row the view's x lies. Its y follows. */
export function columnOf({ dimension }: PointSet, view: View): number {
  return view === 0 ? 0 : dimension - 2;
}

export function pointOf(points: PointSet, row: number, view: View): Point {
  const at = row * points.dimension + columnOf(points, view);
  return [points.coordinates[at], points.coordinates[at + 1]];
}

/** The admitted row that lies nearest to `point` in this view, if any lies within `reach`. */
export function nearestRow(
  points: PointSet,
  view: View,
  [x, y]: Point,
  { reach = Infinity, admits }: { reach?: number; admits(row: number): boolean },
): number | null {
  const { count, dimension, coordinates } = points;
  let nearest = null;
  let least = reach * reach;
  for (let row = 0, at = columnOf(points, view); row < count; row++, at += dimension) {
    const squared = (coordinates[at] - x) ** 2 + (coordinates[at + 1] - y) ** 2;
    if (squared < least && admits(row)) [nearest, least] = [row, squared];
  }
  return nearest;
}
