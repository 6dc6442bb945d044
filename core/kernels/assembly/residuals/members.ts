// The rows of one re-fit.
import { Doubles, Floats, from, Integers, pairAt, setVector } from "../shared/arrays";

/** Copies these rows of each column to columns of their own. */
export function gatherRows(
  columns: Floats,
  padded: i32,
  dimension: i32,
  rows: Integers,
  count: i32,
  out: Floats,
  outPadded: i32,
): void {
  for (let axis = 0; axis < dimension; axis++) {
    const source = from(columns, axis * padded);
    const target = from(out, axis * outPadded);
    for (let i = 0; i < count; i++) target[i] = source[rows[i]];
    // Whatever else lay in the last vector might be a denormal number, and those are slow.
    for (let i = count; i < outPadded; i++) target[i] = NaN;
  }
}

/** Sets weight = share / (1 + squared / spread), and gives the mean of `squared` under these weights. */
export function weighRows(
  squared: Floats,
  shares: Floats,
  count: i32,
  spread: f64,
  weights: Doubles,
): f64 {
  for (let i = 0; i < count; i += 2) {
    const below = f64x2.add(f64x2.splat(1), f64x2.div(pairAt(squared, i), f64x2.splat(spread)));
    setVector(weights, i, f64x2.div(pairAt(shares, i), below));
  }
  let squares = 0.0;
  let total = 0.0;
  for (let i = 0; i < count; i++) {
    squares += weights[i] * squared[i];
    total += weights[i];
  }
  return squares / total;
}
