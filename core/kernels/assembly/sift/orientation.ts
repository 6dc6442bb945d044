// Orientation assignment: a keypoint's histogram of gradients, and its peaks (Lowe, section 5).
import {
  angleOf,
  columnsFrom,
  falloff,
  firstInside,
  lastInside,
  slope,
  squaredLength,
  toIntegers,
} from "./gradient";

const BINS = 36;

/** For each bin, the shares of its samples that go to it and to the next. */
const shares = memory.data(8 * BINS, 16);

function addShares(offset: i32, pair: v128): void {
  const at = shares + offset;
  v128.store64_lane(at, f32x4.add(v128.load64_zero(at), pair), 0);
}

/**
 * Writes 36 floats: gradient magnitudes by orientation, under a Gaussian window that ends at 3
 * `spread`.
 */
export function orientationHistogram(
  layer: usize,
  width: i32,
  height: i32,
  x: f32,
  y: f32,
  spread: f32,
  out: usize,
): void {
  memory.fill(shares, 0, 8 * BINS);
  const radius: f32 = 3 * spread;
  const rate: f32 = 0.5 / (spread * spread);
  for (let row = firstInside(y - radius); row <= lastInside(y + radius, height); row++) {
    const dy = (row as f32) - y;
    const halfChord = sqrt(max<f32>(0, radius * radius - dy * dy));
    const last = lastInside(x + halfChord, width);
    for (let column = firstInside(x - halfChord); column <= last; column += 4) {
      const at = layer + 2 * (row * width + column);
      const gx = slope(at, 2);
      const gy = slope(at, 2 * width);
      const columns = columnsFrom(column);
      const offset = squaredLength(f32x4.sub(columns, f32x4.splat(x)), f32x4.splat(dy));
      const length = f32x4.mul(f32x4.sqrt(squaredLength(gx, gy)), falloff(offset, rate));
      const weight = v128.and(length, f32x4.le(columns, f32x4.splat(last as f32)));
      const orientation = f32x4.mul(angleOf(gx, gy), f32x4.splat(BINS as f32));
      const bin = f32x4.floor(orientation);
      const upper = f32x4.mul(weight, f32x4.sub(orientation, bin));
      const lower = f32x4.sub(weight, upper);
      const offsets = i32x4.shl(toIntegers(bin), 3);
      addShares(i32x4.extract_lane(offsets, 0), v128.shuffle<f32>(lower, upper, 0, 4, 1, 5));
      addShares(i32x4.extract_lane(offsets, 1), v128.shuffle<f32>(lower, upper, 1, 5, 1, 5));
      addShares(i32x4.extract_lane(offsets, 2), v128.shuffle<f32>(lower, upper, 2, 6, 3, 7));
      addShares(i32x4.extract_lane(offsets, 3), v128.shuffle<f32>(lower, upper, 3, 7, 3, 7));
    }
  }
  for (let bin = 0; bin < BINS; bin++) {
    const previous = (bin + BINS - 1) % BINS;
    store<f32>(out + 4 * bin, load<f32>(shares + 8 * bin) + load<f32>(shares + 8 * previous, 4));
  }
}

function binAt(histogram: usize, bin: i32): f64 {
  return load<f32>(histogram + 4 * ((bin + BINS) % BINS));
}

/** Weights 1, 2, 1 round the circle, in place. */
function smooth(histogram: usize): void {
  const first = binAt(histogram, 0);
  let before = binAt(histogram, -1);
  for (let bin = 0; bin < BINS; bin++) {
    const here: f64 = load<f32>(histogram + 4 * bin);
    const after: f64 = bin + 1 < BINS ? load<f32>(histogram + 4 * bin, 4) : first;
    store<f32>(histogram + 4 * bin, (before + 2 * here + after) as f32);
    before = here;
  }
}

/** Smooths a histogram, and lists the angles of the peaks that reach this share of the highest. */
export function peakOrientations(histogram: usize, minShare: f64, out: usize): i32 {
  smooth(histogram);
  smooth(histogram);
  let highest: f32 = 0;
  for (let bin = 0; bin < BINS; bin++) highest = max(highest, load<f32>(histogram + 4 * bin));
  let found = 0;
  for (let bin = 0; bin < BINS; bin++) {
    const here: f64 = load<f32>(histogram + 4 * bin);
    if (here < minShare * highest) continue;
    const before = binAt(histogram, bin - 1);
    const after = binAt(histogram, bin + 1);
    if (here <= before || here < after) continue;
    const peak = bin + (before - after) / (2 * (before - 2 * here + after));
    store<f64>(out + 8 * found++, (2 * Math.PI * peak) / BINS);
  }
  return found;
}
