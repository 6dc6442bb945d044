// A Gaussian blur in fixed point, eight samples at a time.

/**
 * Bytes of a row that one step of `convolve` fills. It may write this far past the row's end. With
 * more, V8 runs out of registers, and the loop is up to three times slower by where the stack lies.
 */
const STEP_BYTES: usize = 32;
const WEIGHT_BITS = 15;
const MAX_TAPS = 32;

/** For each tap, the addresses of the two runs of samples that share its weight. */
const runs = memory.data(8 * MAX_TAPS);

function setRuns(tap: i32, before: usize, after: usize): void {
  store<usize>(runs + 8 * tap, before);
  store<usize>(runs + 8 * tap, after, 4);
}

/** Mirrors an index at the first and the last sample. */
export function reflect(index: i32, count: i32): i32 {
  return min(abs(index), 2 * (count - 1) - index);
}

function addLow(total: v128, a: v128, b: v128, weights: v128): v128 {
  const pairs = v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
  return i32x4.add(total, i32x4.dot_i16x8_s(pairs, weights));
}

function addHigh(total: v128, a: v128, b: v128, weights: v128): v128 {
  const pairs = v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
  return i32x4.add(total, i32x4.dot_i16x8_s(pairs, weights));
}

function narrow(low: v128, high: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shr_s(low, WEIGHT_BITS), i32x4.shr_s(high, WEIGHT_BITS));
}

/** The weighted sum of all `runs`, two taps at a time. */
function convolve(weights: usize, taps: i32, out: usize, bytes: usize): void {
  const half = i32x4.splat(1 << (WEIGHT_BITS - 1));
  for (let at: usize = 0; at < bytes; at += STEP_BYTES) {
    // prettier-ignore
    let t0 = half, t1 = half, t2 = half, t3 = half;
    for (let tap = 0; tap < taps; tap += 2) {
      const both = v128.load32_splat(weights + 2 * tap);
      const p = load<usize>(runs + 8 * tap) + at;
      const q = load<usize>(runs + 8 * tap, 4) + at;
      const r = load<usize>(runs + 8 * tap, 8) + at;
      const s = load<usize>(runs + 8 * tap, 12) + at;
      let a = i16x8.add(v128.load(p), v128.load(q));
      let b = i16x8.add(v128.load(r), v128.load(s));
      t0 = addLow(t0, a, b, both);
      t1 = addHigh(t1, a, b, both);
      a = i16x8.add(v128.load(p, 16), v128.load(q, 16));
      b = i16x8.add(v128.load(r, 16), v128.load(s, 16));
      t2 = addLow(t2, a, b, both);
      t3 = addHigh(t3, a, b, both);
    }
    v128.store(out + at, narrow(t0, t1));
    v128.store(out + at, narrow(t2, t3), 16);
  }
}

/**
 * Row y of a symmetric separable blur. `weights` holds an even number of taps from the centre
 * outwards, the centre's halved. `scratch` has room for a row and for `taps` samples on each side.
 */
export function blurRow(
  source: usize,
  target: usize,
  width: i32,
  height: i32,
  y: i32,
  weights: usize,
  taps: i32,
  scratch: usize,
): void {
  const stride = 2 * width;
  const row = scratch + 2 * taps;
  for (let tap = 0; tap < taps; tap++) {
    const above = source + reflect(y - tap, height) * stride;
    setRuns(tap, above, source + reflect(y + tap, height) * stride);
  }
  convolve(weights, taps, row, stride);
  const last = row + stride - 2;
  for (let tap = 0; tap < taps; tap++) {
    store<i16>(row - 2 * tap, load<i16>(row + 2 * tap));
    store<i16>(last + 2 * tap, load<i16>(last - 2 * tap));
    setRuns(tap, row - 2 * tap, row + 2 * tap);
  }
  convolve(weights, taps, target + y * stride, stride);
}
