import { Random } from "./random.ts";

/**
 * Rows of coordinates in one flat array. A row is `x, y` for a point, `x1, y1, x2, y2` for a match,
 * and `x, y` for each of three or more frames for a track. Both are NaN in a frame where the track
 * is hidden; no other coordinate ever is.
 */
export interface PointSet {
  readonly count: number;
  readonly dimension: number;
  readonly coordinates: Float64Array;
}

/** The change of coordinates x′ = scale · x + shift, with one shift for each axis of a row. */
export interface CoordinateMap {
  readonly scale: number;
  readonly shift: ArrayLike<number>;
  /** The scale of a match's second view, where that has a unit of its own. */
  readonly secondScale?: number;
}

/** The first `count` entries of `rows`, each with the weight at the same place. */
export interface WeightedRows {
  readonly rows: Int32Array;
  readonly weights: Float64Array;
  readonly count: number;
}

export function pointSet(coordinates: Float64Array, dimension: number): PointSet {
  if (coordinates.length % dimension !== 0) {
    throw new RangeError(`Expected rows of ${dimension} numbers, got ${coordinates.length} in all`);
  }
  return { count: coordinates.length / dimension, dimension, coordinates };
}

/** Null, as JSON writes a track's gap, becomes NaN. */
export function pointsFromRows(
  rows: readonly ArrayLike<number | null>[],
  dimension: number,
): PointSet {
  const coordinates = new Float64Array(rows.length * dimension);
  rows.forEach((row, index) => {
    for (let axis = 0; axis < dimension; axis++)
      coordinates[index * dimension + axis] = row[axis] ?? NaN;
  });
  return pointSet(coordinates, dimension);
}

/** Whether any track is hidden in any frame. */
export function hasGaps({ coordinates }: PointSet): boolean {
  return coordinates.includes(NaN);
}

/** The index of the first coordinate that is neither finite nor half of a track's gap, or −1. */
export function firstBadCoordinate({ coordinates, dimension }: PointSet): number {
  const isGap = (at: number): boolean =>
    dimension > 4 && Number.isNaN(coordinates[at]) && Number.isNaN(coordinates[at ^ 1]);
  return coordinates.findIndex((value, at) => !Number.isFinite(value) && !isGap(at));
}

/** A view of one row, not a copy. */
export function rowOf({ coordinates, dimension }: PointSet, row: number): Float64Array {
  return coordinates.subarray(row * dimension, (row + 1) * dimension);
}

export function pointsToRows(points: PointSet): number[][] {
  return Array.from({ length: points.count }, (_, row) => Array.from(rowOf(points, row)));
}

/** A view of the first rows, not a copy. */
export function firstRows({ coordinates, dimension }: PointSet, most: number): PointSet {
  return pointSet(coordinates.subarray(0, most * dimension), dimension);
}

export function selectRows(points: PointSet, rows: ArrayLike<number>): PointSet {
  const { dimension } = points;
  const coordinates = new Float64Array(rows.length * dimension);
  for (let i = 0; i < rows.length; i++) {
    for (let axis = 0; axis < dimension; axis++) {
      coordinates[i * dimension + axis] = points.coordinates[rows[i] * dimension + axis];
    }
  }
  return pointSet(coordinates, dimension);
}

/** The rows of the first set, and then those of the second. */
export function joinPoints(first: PointSet, second: PointSet): PointSet {
  const coordinates = new Float64Array(first.coordinates.length + second.coordinates.length);
  coordinates.set(first.coordinates);
  coordinates.set(second.coordinates, first.coordinates.length);
  return pointSet(coordinates, first.dimension);
}

/** The rows' places in one view or frame, counted from 0. */
export function viewOf({ count, dimension, coordinates }: PointSet, view: number): PointSet {
  const places = new Float64Array(2 * count);
  for (let row = 0; row < count; row++) {
    places[2 * row] = coordinates[row * dimension + 2 * view];
    places[2 * row + 1] = coordinates[row * dimension + 2 * view + 1];
  }
  return pointSet(places, 2);
}

/** The mean on each axis of the rows that are seen there. */
export function centreOf({ coordinates, dimension }: PointSet, rows: ArrayLike<number>): number[] {
  const centre: number[] = [];
  for (let axis = 0; axis < dimension; axis++) {
    let [sum, seen] = [0, 0];
    for (let i = 0; i < rows.length; i++) {
      const value = coordinates[rows[i] * dimension + axis];
      if (Number.isNaN(value)) continue;
      sum += value;
      seen++;
    }
    centre.push(sum / seen);
  }
  return centre;
}

/** At most so many rows, spread over the whole set, and the same ones each time. */
export function sampleOfRows(count: number, most: number): Int32Array {
  const size = Math.min(count, most);
  const startOf = (stretch: number): number => Math.floor((stretch * count) / size);
  // A fixed stride would take one column of points that lie on a grid.
  const random = new Random(0);
  return new Int32Array(size).map((_, i) => startOf(i) + random.below(startOf(i + 1) - startOf(i)));
}

/** `sampleOfRows`, for a list. */
export function sampleOf<Item>(items: readonly Item[], most: number): Item[] {
  return Array.from(sampleOfRows(items.length, most), (index) => items[index]);
}
