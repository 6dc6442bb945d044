/** Matches as one list of points for each photo, which is how most libraries keep them. */
import { pointSet, rowOf, type PointSet } from "../points.ts";

/** `x, y` of each match in one view. */
export function coordinatesIn({ coordinates }: PointSet, view: number): Float64Array {
  return coordinates.filter((_, at) => Math.floor(at / 2) % 2 === view);
}

export function joinViews(first: PointSet, second: PointSet): PointSet {
  const coordinates = new Float64Array(4 * first.count);
  for (let row = 0; row < first.count; row++) {
    coordinates.set(rowOf(first, row), 4 * row);
    coordinates.set(rowOf(second, row), 4 * row + 2);
  }
  return pointSet(coordinates, 4);
}
