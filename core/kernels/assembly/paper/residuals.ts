import { Doubles, Integers, setVector, vectorAt } from "../shared/arrays";

/** The sum of Epanechnikov's kernel, 0.75 · (1 − λ²) up to λ = 1, with λ² = squared / reach. It pads `squared`. */
export function sumEpanechnikov(squared: Doubles, count: i32, reach: f64): f64 {
  setVector(squared, count, f64x2.splat(Infinity));
  setVector(squared, count + 2, f64x2.splat(Infinity));
  const inverse = f64x2.splat(1 / reach);
  let first = f64x2.splat(0);
  let second = first;
  for (let i = 0; i < count; i += 4) {
    first = f64x2.add(first, cap(f64x2.mul(vectorAt(squared, i), inverse)));
    second = f64x2.add(second, cap(f64x2.mul(vectorAt(squared, i + 2), inverse)));
  }
  const sums = f64x2.add(first, second);
  return 0.75 * (f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1));
}

function cap(squaredLambda: v128): v128 {
  return f64x2.pmax(f64x2.splat(0), f64x2.sub(f64x2.splat(1), squaredLambda));
}

/** Lists the rows whose value is under `limit`, and gives their number. */
export function listUnder(values: Doubles, count: i32, limit: f64, rows: Integers): i32 {
  let listed = 0;
  for (let row = 0; row < count; row++) {
    rows[listed] = row;
    listed += i32(values[row] < limit);
  }
  return listed;
}
