/** How dense the rows are, which decides how large their markers can be. */
import { columnOf, type View } from "../../core/geometry/views.ts";
import type { PointSet } from "../../core/points.ts";
import type { Box } from "./projection.ts";

/** Grid cells along each side of the frame. */
const CELLS = 16;

const known = [new WeakMap<PointSet, number>(), new WeakMap<PointSet, number>()];

/**
 * The distance between rows, in the view's own unit. Matches on two small objects are dense, while
 * those around them are not, so this is the geometric mean of a typical row's and the whole frame's.
 */
export function spacingOf(points: PointSet, view: View, frame: Box): number {
  const occupancy = known[view].get(points) ?? meanOccupancy(points, view, frame);
  known[view].set(points, occupancy);
  const density = Math.sqrt(occupancy * CELLS ** 2 * (points.count || 1));
  return Math.sqrt((frame.width * frame.height) / density);
}

/** The mean number of rows in a row's cell, itself included. */
function meanOccupancy(points: PointSet, view: View, frame: Box): number {
  const { count, dimension, coordinates } = points;
  const cellOf = (share: number): number =>
    Math.min(CELLS - 1, Math.max(0, Math.floor(CELLS * share)));
  const counts = new Float64Array(CELLS * CELLS);
  for (let at = columnOf(points, view); at < coordinates.length; at += dimension) {
    const across = cellOf((coordinates[at] - frame.left) / frame.width);
    counts[CELLS * cellOf((coordinates[at + 1] - frame.top) / frame.height) + across]++;
  }
  return count > 0 ? counts.reduce((sum, tally) => sum + tally * tally, 0) / count : 1;
}
