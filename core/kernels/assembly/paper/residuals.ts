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

/** Sets a bit for each row whose value is under `limit`, 32 to a word. It reads up to 31 values too many. */
export function markUnder(values: Doubles, count: i32, limit: f64, words: Integers): void {
  const bound = f64x2.splat(limit);
  for (let first = 0; first < count; first += 32) {
    let word = 0;
    for (let bit = 0; bit < 32; bit += 2)
      word |= i64x2.bitmask(f64x2.lt(vectorAt(values, first + bit), bound)) << bit;
    words[first >> 5] = count - first < 32 ? word & ((1 << (count - first)) - 1) : word;
  }
}
