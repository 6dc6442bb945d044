import type { PointSet, CoordinateMap, WeightedRows } from "../points.ts";
import type { Model } from "./model.ts";
import { invertMap, normalisingMap } from "./normalisation.ts";

/** a x + b y + c = 0, with a² + b² = 1. */
export const line: Model = {
  name: "line",
  sampleSize: 2,
  codimension: () => 1,
  solveMinimal,
  solveWeighted,
  squaredResiduals,
  remap,
};

function solveMinimal({ coordinates }: PointSet, sample: Int32Array): Float64Array[] {
  const x = coordinates[2 * sample[0]];
  const y = coordinates[2 * sample[0] + 1];
  const a = coordinates[2 * sample[1] + 1] - y;
  const b = x - coordinates[2 * sample[1]];
  const length = Math.sqrt(a * a + b * b);
  return length > 0 ? [Float64Array.of(a / length, b / length, -(a * x + b * y) / length)] : [];
}

/** Total least squares: the line through the centre, along the axis of greatest spread. */
function solveWeighted(points: PointSet, members: WeightedRows): Float64Array | null {
  const map = members.count >= 2 ? normalisingMap(points, members) : null;
  if (!map) return null;
  let difference = 0;
  let product = 0;
  for (let i = 0; i < members.count; i++) {
    const x = map.scale * points.coordinates[2 * members.rows[i]] + map.shift[0];
    const y = map.scale * points.coordinates[2 * members.rows[i] + 1] + map.shift[1];
    difference += members.weights[i] * (x * x - y * y);
    product += members.weights[i] * x * y;
  }
  const direction = Math.atan2(2 * product, difference) / 2;
  return remap(Float64Array.of(-Math.sin(direction), Math.cos(direction), 0), invertMap(map));
}

function squaredResiduals(points: PointSet, [a, b, c]: Float64Array, out: Float64Array): void {
  const { coordinates, count } = points;
  for (let row = 0; row < count; row++) {
    const distance = a * coordinates[2 * row] + b * coordinates[2 * row + 1] + c;
    out[row] = distance * distance;
  }
}

/** In the standard form the larger of a and b is positive. */
function remap([a, b, c]: Float64Array, { scale, shift }: CoordinateMap): Float64Array {
  const sign = Math.sign(Math.abs(a) > Math.abs(b) ? a : b);
  return Float64Array.of(sign * a, sign * b, sign * (scale * c - a * shift[0] - b * shift[1]));
}
