import type { PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { fundamental } from "./fundamental.ts";
import { zeros } from "./matrix3.ts";
import type { WeightedRows } from "./model.ts";
import { invertMap, normalisingMap } from "./normalisation.ts";

/** Added to the diagonal, as a share of the total weight, so that exact matches can be factored. */
const RIDGE = 1e-12;
/** Each divides the error by the squared ratio of parallax to noise, which is ten or more. */
const INVERSE_ITERATIONS = 8;
/** Inverse iteration needs only a start that is not orthogonal to the answer. */
const ARBITRARY_START = [0.3, 0.7, -0.4, -0.5];

/**
 * The F of a distant object, whose epipolar lines are parallel: a x1 + b y1 + c x2 + d y2 + e = 0.
 * That is a hyperplane among the matches, so total least squares gives the best one.
 */
export function solveAffineFundamental(
  points: PointSet,
  members: WeightedRows,
): Float64Array | null {
  const map = normalisingMap(points, members);
  if (!map) return null;
  const scatter = zeros(16);
  const match = zeros(4);
  for (let i = 0; i < members.count; i++) {
    const weight = members.weights[i];
    for (let row = 0; row < 4; row++) {
      match[row] = map.scale * points.coordinates[4 * members.rows[i] + row] + map.shift[row];
      for (let column = 0; column <= row; column++) {
        scatter[4 * row + column] += weight * match[row] * match[column];
      }
      scatter[5 * row] += RIDGE * weight;
    }
  }
  if (!factorInPlace(scatter, 4)) return null;
  const normal = ARBITRARY_START.slice();
  for (let step = 0; step < INVERSE_ITERATIONS; step++) solveInPlace(scatter, 4, normal);
  const [a, b, c, d] = normal.map((entry) => entry / Math.hypot(...normal));
  return fundamental.remap(Float64Array.of(0, 0, c, 0, 0, d, a, b, 0), invertMap(map));
}
