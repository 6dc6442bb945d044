import { Doubles, from } from "../shared/arrays";

/** The running sum of exp(−d² / variance), for each row's distance d from the row `first`, which adds nothing. */
export function accumulateProximity(
  points: Doubles,
  count: i32,
  dimension: i32,
  first: i32,
  variance: f64,
  cumulative: Doubles,
): void {
  const centre = from(points, first * dimension);
  let total = 0.0;
  for (let row = 0; row < count; row++) {
    const point = from(points, row * dimension);
    let squared = 0.0;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = point[axis] - centre[axis];
      // Tracks are compared where both are seen.
      if (!isNaN(offset)) squared += offset * offset;
    }
    if (row !== first) total += Math.exp(-squared / variance);
    cumulative[row] = total;
  }
}
