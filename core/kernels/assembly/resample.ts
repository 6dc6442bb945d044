// Resamples a grey image by any separable filter, a row at a time, in fixed point.

const WEIGHT_BITS = 14;

/** A sample has 2^this values for one grey level, and mid-grey is 0. */
const GREY_BITS = 7;

/**
 * Writes `count` samples, each a weighted sum down a column of bytes. `rows` holds, for each of
 * `pairs` pairs of taps, the addresses of two rows and their two 16-bit weights.
 */
export function mixRows(rows: usize, pairs: i32, count: i32, out: usize): void {
  const shift = WEIGHT_BITS - GREY_BITS;
  const start = i32x4.splat((1 << (shift - 1)) - (128 << WEIGHT_BITS));
  for (let x = 0; x < count; x += 8) {
    // prettier-ignore
    let low = start, high = start;
    for (let tap = rows; tap < rows + 12 * pairs; tap += 12) {
      const a = v128.load8x8_u(load<usize>(tap) + x);
      const b = v128.load8x8_u(load<usize>(tap, 4) + x);
      const weights = v128.load32_splat(tap, 8);
      const first = v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
      const second = v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
      low = i32x4.add(low, i32x4.dot_i16x8_s(first, weights));
      high = i32x4.add(high, i32x4.dot_i16x8_s(second, weights));
    }
    v128.store(
      out + 2 * x,
      i16x8.narrow_i32x4_s(i32x4.shr_s(low, shift), i32x4.shr_s(high, shift)),
    );
  }
}

/**
 * Writes `count` samples, each a weighted sum along a row. `firsts` holds the index of each one's
 * first tap, which may lie up to `2 * pairs` outside the row. `weights` holds them for four samples
 * at a time: the first pair of each, then the second, and so on.
 */
export function mixColumns(
  row: usize,
  width: i32,
  firsts: usize,
  weights: usize,
  pairs: i32,
  count: i32,
  out: usize,
): void {
  const last = row + 2 * (width - 1);
  for (let beyond = 2; beyond <= 4 * pairs; beyond += 2) {
    store<i16>(row - beyond, load<i16>(row));
    store<i16>(last + beyond, load<i16>(last));
  }
  const half = i32x4.splat(1 << (WEIGHT_BITS - 1));
  for (let x = 0; x < count; x += 4) {
    const a = row + 2 * load<i32>(firsts + 4 * x);
    const b = row + 2 * load<i32>(firsts + 4 * x, 4);
    const c = row + 2 * load<i32>(firsts + 4 * x, 8);
    const d = row + 2 * load<i32>(firsts + 4 * x, 12);
    let sum = half;
    for (let at = 0; at < 4 * pairs; at += 4, weights += 16) {
      let taps = v128.load32_lane(b + at, v128.load32_zero(a + at), 1);
      taps = v128.load32_lane(d + at, v128.load32_lane(c + at, taps, 2), 3);
      sum = i32x4.add(sum, i32x4.dot_i16x8_s(taps, v128.load(weights)));
    }
    sum = i32x4.shr_s(sum, WEIGHT_BITS);
    v128.store64_lane(out + 2 * x, i16x8.narrow_i32x4_s(sum, sum), 0);
  }
}

/** Rounds samples to the nearest grey level, in place. */
export function toGreys(samples: usize, count: i32): void {
  const midGrey: i32 = (128 << GREY_BITS) + (1 << (GREY_BITS - 1));
  const offset = i16x8.splat(midGrey as i16);
  for (let x = 0; x < count; x += 8) {
    const greys = i16x8.shr_s(i16x8.add_sat_s(v128.load(samples + 2 * x), offset), GREY_BITS);
    v128.store64_lane(samples + x, i8x16.narrow_i16x8_u(greys, greys), 0);
  }
}
