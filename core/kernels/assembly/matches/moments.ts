// The weighted sums of x2ᵢ x2ⱼ x1ₖ x1ₗ over normalised matches in homogeneous coordinates. The normal
// equations of both H and F are made of these 36 numbers.
import { Doubles, from, Integers, setVector, vectorAt } from "../shared/arrays";

/** The numbers of one match in a solver's input: x1, y1, x2, y2, its weight, and room to work in. */
export const RECORD = 8;
export const WEIGHT = 4;

/** A change of coordinates is the scale of each view, and then the shift of each axis. */
export const SHIFT = 2;
export const MAP = changetype<Doubles>(memory.data(6 * 8));

/** Where the product of entries i and j of (x, y, 1) stands among xx, xy, x, yy, y, 1. */
const PRODUCT = changetype<Integers>(memory.data<i32>([0, 1, 2, 1, 3, 4, 2, 4, 5]));
/** By the first view's product, and then by the second's. */
const SUMS = changetype<Doubles>(memory.data(36 * 8));

export function moment(i: i32, j: i32, k: i32, l: i32): f64 {
  return SUMS[6 * PRODUCT[3 * k + l] + PRODUCT[3 * i + j]];
}

/**
 * Sets `MAP` to centre the matches and give them unit variance on the average axis (Hartley, 1997).
 * False if they coincide.
 */
export function findNormalisingMap(matches: Doubles, count: i32): bool {
  let total = 0.0;
  let spread = 0.0;
  for (let view = 0; view < 4; view += 2) {
    // Sums about the first match, so that a far origin costs no precision.
    const origin = vectorAt(matches, view);
    let sums = f64x2.splat(0);
    let squares = sums;
    total = 0;
    for (let at = 0; at < count * RECORD; at += RECORD) {
      const offset = f64x2.sub(vectorAt(matches, at + view), origin);
      const weighted = f64x2.mul(f64x2.splat(matches[at + WEIGHT]), offset);
      total += matches[at + WEIGHT];
      sums = f64x2.add(sums, weighted);
      squares = f64x2.add(squares, f64x2.mul(weighted, offset));
    }
    setVector(MAP, SHIFT + view, f64x2.add(origin, f64x2.div(sums, f64x2.splat(total))));
    const spreads = f64x2.sub(squares, f64x2.div(f64x2.mul(sums, sums), f64x2.splat(total)));
    spread = spread + f64x2.extract_lane(spreads, 0) + f64x2.extract_lane(spreads, 1);
  }
  const scale = Math.sqrt((total * 4) / spread);
  MAP[0] = scale;
  MAP[1] = scale;
  for (let axis = 0; axis < 4; axis++) MAP[SHIFT + axis] *= -scale;
  return scale > 0 && scale < Infinity;
}

export function invertMap(): void {
  for (let axis = 0; axis < 4; axis++) MAP[SHIFT + axis] /= -MAP[axis >> 1];
  for (let view = 0; view < 2; view++) MAP[view] = 1 / MAP[view];
}

/** Sums over the matches after `MAP`, and overwrites them. */
export function sumMoments(matches: Doubles, count: i32): void {
  const scale = MAP[0];
  for (let i = 0; i < count; i++) {
    const match = from(matches, i * RECORD);
    const weight = match[WEIGHT];
    const u = scale * match[2] + MAP[SHIFT + 2];
    const v = scale * match[3] + MAP[SHIFT + 3];
    match[0] = scale * match[0] + MAP[SHIFT];
    match[1] = scale * match[1] + MAP[SHIFT + 1];
    match[2] = weight * u * u;
    match[3] = weight * u * v;
    match[4] = weight * u;
    match[5] = weight * v * v;
    match[6] = weight * v;
    match[7] = weight;
  }
  for (let product = 0; product < 6; product += 2) sumTwoProducts(matches, count, product);
}

/** Two of the second view's six products at a time, so that their sums stay in registers. */
function sumTwoProducts(matches: Doubles, count: i32, product: i32): void {
  let sum = f64x2.splat(0);
  let sumX = sum;
  let sumY = sum;
  let sumXX = sum;
  let sumXY = sum;
  let sumYY = sum;
  for (let at = 0; at < count * RECORD; at += RECORD) {
    const x = f64x2.splat(matches[at]);
    const y = f64x2.splat(matches[at + 1]);
    const weights = vectorAt(matches, at + 2 + product);
    const wx = f64x2.mul(weights, x);
    const wy = f64x2.mul(weights, y);
    sumXX = f64x2.add(sumXX, f64x2.mul(wx, x));
    sumXY = f64x2.add(sumXY, f64x2.mul(wx, y));
    sumX = f64x2.add(sumX, wx);
    sumYY = f64x2.add(sumYY, f64x2.mul(wy, y));
    sumY = f64x2.add(sumY, wy);
    sum = f64x2.add(sum, weights);
  }
  setVector(SUMS, product, sumXX);
  setVector(SUMS, 6 + product, sumXY);
  setVector(SUMS, 12 + product, sumX);
  setVector(SUMS, 18 + product, sumYY);
  setVector(SUMS, 24 + product, sumY);
  setVector(SUMS, 30 + product, sum);
}
