// Counts and lists a model's inliers. Columns are padded to a multiple of 16 rows.
import { Bytes, Doubles, Floats, Integers, setVector, vectorAt } from "../shared/arrays";

/** A byte counts this many vectors before it overflows. */
const BYTE_VECTORS = 255;
/** Nats. Far more than single precision loses in a sum of gains. */
const ROUNDING = 0.01;

/** For each pattern of four bits, the lanes that are set, and zeros after them. */
// prettier-ignore
const SET_LANES = changetype<Integers>(memory.data<i32>([
  0, 0, 0, 0,  0, 0, 0, 0,  1, 0, 0, 0,  0, 1, 0, 0,  2, 0, 0, 0,  0, 2, 0, 0,  1, 2, 0, 0,  0, 1, 2, 0,
  3, 0, 0, 0,  0, 3, 0, 0,  1, 3, 0, 0,  0, 1, 3, 0,  2, 3, 0, 0,  0, 2, 3, 0,  1, 2, 3, 0,  0, 1, 2, 3,
]));

/** Appends those of the four rows from `first` whose mask is set, and gives the list's new length. */
function append(rows: Integers, listed: i32, first: i32, mask: v128): i32 {
  const lanes = i32x4.bitmask(mask);
  setVector(rows, listed, i32x4.add(i32x4.splat(first), vectorAt(SET_LANES, 4 * lanes)));
  return listed + popcnt(lanes);
}

/** A float is under this exactly if it is under `limit`. */
function roundedUp(limit: f64): f32 {
  const near = f32(limit);
  return reinterpret<f32>(reinterpret<i32>(near) + i32(f64(near) < limit));
}

/** For four rows: how often the limit can be halved before it passes them. Negative beyond the limit. */
function halvings(squared: Floats, row: i32, inverse: v128): v128 {
  return i32x4.sub(i32x4.splat(126), i32x4.shr_u(f32x4.mul(vectorAt(squared, row), inverse), 23));
}

function sumOfBytes(bytes: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(bytes));
  const halves = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/**
 * Counts the squared residuals under `limit` by halvings: bin k gets those from limit / 2^(k + 1)
 * up to limit / 2^k, and the last bin all below. `size` is a multiple of 4, and `binOf` is scratch.
 */
export function histogram(
  squared: Floats,
  padded: i32,
  limit: f32,
  bins: Integers,
  size: i32,
  binOf: Bytes,
): void {
  const inverse = f32x4.splat(1 / limit);
  for (let row = 0; row < padded; row += 16) {
    const low = i16x8.narrow_i32x4_s(
      halvings(squared, row, inverse),
      halvings(squared, row + 4, inverse),
    );
    const high = i16x8.narrow_i32x4_s(
      halvings(squared, row + 8, inverse),
      halvings(squared, row + 12, inverse),
    );
    setVector(binOf, row, i8x16.min_s(i8x16.narrow_i16x8_s(low, high), i8x16.splat(i8(size - 1))));
  }
  for (let bin = 0; bin < size; bin += 4) {
    setVector(bins, bin, i32x4.splat(0));
    for (let first = 0; first < padded; first += 16 * BYTE_VECTORS) {
      let a = i8x16.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let row = first, end = min(padded, first + 16 * BYTE_VECTORS); row < end; row += 16) {
        const sixteen = vectorAt(binOf, row);
        a = i8x16.sub(a, i8x16.eq(sixteen, i8x16.splat(i8(bin))));
        b = i8x16.sub(b, i8x16.eq(sixteen, i8x16.splat(i8(bin + 1))));
        c = i8x16.sub(c, i8x16.eq(sixteen, i8x16.splat(i8(bin + 2))));
        d = i8x16.sub(d, i8x16.eq(sixteen, i8x16.splat(i8(bin + 3))));
      }
      bins[bin] += sumOfBytes(a);
      bins[bin + 1] += sumOfBytes(b);
      bins[bin + 2] += sumOfBytes(c);
      bins[bin + 3] += sumOfBytes(d);
    }
  }
}

/** Lists the rows whose squared residual is under `limit`, and gives their number. */
export function listUnder(squared: Floats, padded: i32, limit: f64, rows: Integers): i32 {
  const bound = f32x4.splat(roundedUp(limit));
  let listed = 0;
  for (let first = 0; first < padded; first += 4) {
    listed = append(rows, listed, first, f32x4.lt(vectorAt(squared, first), bound));
  }
  return listed;
}

/** Overwrites `labels` with the first `wanted` rows that have this label. There must be as many. */
export function listLabelled(labels: Integers, label: i32, padded: i32, wanted: i32): void {
  for (let first = 0, listed = 0; listed < wanted && first < padded; first += 4) {
    listed = append(labels, listed, first, i32x4.eq(vectorAt(labels, first), i32x4.splat(label)));
  }
}

/**
 * Records `hypothesis` as the best of the rows under `limit` whose score is below `merit`, and
 * raises their scores. Adds the rise to `total`.
 */
export function claimRows(
  squared: Floats,
  padded: i32,
  limit: f64,
  scores: Floats,
  merit: f32,
  bestHypotheses: Integers,
  hypothesis: i32,
  total: f64,
): f64 {
  const bound = f32x4.splat(roundedUp(limit));
  for (let first = 0; first < padded; first += 4) {
    const isBetter = f32x4.lt(vectorAt(scores, first), f32x4.splat(merit));
    let lanes = i32x4.bitmask(v128.and(isBetter, f32x4.lt(vectorAt(squared, first), bound)));
    for (; lanes !== 0; lanes &= lanes - 1) {
      const row = first + ctz(lanes);
      total += f64(merit) - scores[row];
      scores[row] = merit;
      bestHypotheses[row] = hypothesis;
    }
  }
  return total;
}

/** Lists the rows whose gain plus `prior` beats their score, and gives their number. `lead` gets the sum of the leads. */
export function listWon(
  gains: Floats,
  count: i32,
  prior: f64,
  scores: Floats,
  rows: Integers,
  lead: Doubles,
): i32 {
  const generous = f32x4.splat(f32(prior + ROUNDING));
  let listed = 0;
  let sum = 0.0;
  for (let first = 0; first < count; first += 4) {
    let lanes = i32x4.bitmask(
      f32x4.ge(f32x4.add(vectorAt(gains, first), generous), vectorAt(scores, first)),
    );
    for (; lanes !== 0; lanes &= lanes - 1) {
      const row = first + ctz(lanes);
      const advantage = gains[row] + prior - scores[row];
      if (advantage <= 0 || row >= count) continue;
      rows[listed++] = row;
      sum += advantage;
    }
  }
  lead[0] = sum;
  return listed;
}
