import { pointSet, type PointSet } from "../points.ts";
import type { CoordinateMap, WeightedRows } from "./model.ts";

export function everyRow(count: number): WeightedRows {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return { rows, weights: new Float64Array(count).fill(1), count };
}

/**
 * The map that centres these rows and gives them unit variance on the average axis (Hartley, 1997).
 * All axes share one scale, so distances keep their proportions. Null if the rows coincide.
 */
export function normalisingMap(points: PointSet, members: WeightedRows): CoordinateMap | null {
  const { coordinates, dimension } = points;
  const { rows, weights, count } = members;
  let total = 0;
  for (let i = 0; i < count; i++) total += weights[i];
  const centre = new Array<number>(dimension);
  let spread = 0;
  for (let axis = 0; axis < dimension; axis++) {
    // Sums about the first row, so that a far origin costs no precision.
    const origin = coordinates[rows[0] * dimension + axis];
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < count; i++) {
      const offset = coordinates[rows[i] * dimension + axis] - origin;
      sum += weights[i] * offset;
      squares += weights[i] * offset * offset;
    }
    centre[axis] = origin + sum / total;
    spread += squares - (sum * sum) / total;
  }
  const scale = Math.sqrt((total * dimension) / spread);
  if (!(scale > 0 && scale < Infinity)) return null;
  return { scale, shift: centre.map((value) => -scale * value) };
}

export function invertMap({ scale, shift }: CoordinateMap): CoordinateMap {
  const back: number[] = [];
  for (let axis = 0; axis < shift.length; axis++) back.push(-shift[axis] / scale);
  return { scale: 1 / scale, shift: back };
}

export function mapPoints({ coordinates, dimension }: PointSet, map: CoordinateMap): PointSet {
  const mapped = coordinates.map((value, i) => map.scale * value + map.shift[i % dimension]);
  return pointSet(mapped, dimension);
}
