// The extrema of the difference of Gaussians (Lowe, section 3.1), eight samples at a time.

/** The difference of Gaussians: the next layer less this one. */
function difference(at: usize, layerBytes: usize): v128 {
  return i16x8.sub(v128.load(at + layerBytes), v128.load(at));
}

/** Differences, negated in the lanes where `sign` is −1, so that minima become maxima. */
function signed(at: usize, layerBytes: usize, sign: v128): v128 {
  return i16x8.mul(difference(at, layerBytes), sign);
}

function maxInRow(at: usize, layerBytes: usize, sign: v128): v128 {
  const sides = i16x8.max_s(signed(at - 2, layerBytes, sign), signed(at + 2, layerBytes, sign));
  return i16x8.max_s(sides, signed(at, layerBytes, sign));
}

function maxInSquare(at: usize, stride: usize, layerBytes: usize, sign: v128): v128 {
  const above = maxInRow(at - stride, layerBytes, sign);
  const below = maxInRow(at + stride, layerBytes, sign);
  return i16x8.max_s(i16x8.max_s(above, below), maxInRow(at, layerBytes, sign));
}

/**
 * Lists those of `count` samples from `start` whose difference of Gaussians is further from 0 than
 * `threshold` and than its 26 neighbours. Of equal neighbours, the first in memory wins.
 */
export function findExtrema(
  start: usize,
  count: i32,
  width: i32,
  layerBytes: usize,
  threshold: i32,
  out: usize,
): i32 {
  const stride = 2 * width;
  const least = i16x8.splat(threshold as i16);
  const one = i16x8.splat(1);
  let found = 0;
  for (let x = 0; x < count; x += 8) {
    const at = start + 2 * x;
    const centre = difference(at, layerBytes);
    const size = i16x8.abs(centre);
    const sign = v128.or(i16x8.shr_s(centre, 15), one);
    const earlier = i16x8.max_s(
      i16x8.max_s(maxInRow(at - stride, layerBytes, sign), signed(at - 2, layerBytes, sign)),
      least,
    );
    const later = i16x8.max_s(
      maxInRow(at + stride, layerBytes, sign),
      signed(at + 2, layerBytes, sign),
    );
    let wins = v128.andnot(i16x8.gt_s(size, earlier), i16x8.gt_s(later, size));
    if (!v128.any_true(wins)) continue;
    const finer = maxInSquare(at - layerBytes, stride, layerBytes, sign);
    const coarser = maxInSquare(at + layerBytes, stride, layerBytes, sign);
    wins = v128.and(wins, v128.andnot(i16x8.gt_s(size, finer), i16x8.gt_s(coarser, size)));
    for (let lanes = i16x8.bitmask(wins); lanes !== 0; lanes &= lanes - 1) {
      if (x + ctz(lanes) < count) store<i32>(out + 4 * found++, x + ctz(lanes));
    }
  }
  return found;
}
