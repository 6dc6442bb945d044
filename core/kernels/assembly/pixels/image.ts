// An image is four floats for each cell, so that one vector holds a cell. In a working image they are
// luma, red − green, blue − yellow, and luma again, lightly blurred for bilinear sampling.
import { Bytes, Floats, setVector, vectorAt } from "../shared/arrays";
import { take } from "./scratch";

/** Chroma weighs more than luma, which shadows also change. */
const CHROMA_WEIGHT: f32 = 1.5;

/** w of the three-tap kernel [w, 1 − 2w, w]. */
export const LIGHT_BLUR: f32 = 0.2;

// @inline
export function mix(a: v128, b: v128, share: v128): v128 {
  return f32x4.add(a, f32x4.mul(share, f32x4.sub(b, a)));
}

// @inline
export function sumOf(vector: v128): f32 {
  const halves = f32x4.add(vector, v128.shuffle<f32>(vector, vector, 2, 3, 0, 1));
  return f32x4.extract_lane(halves, 0) + f32x4.extract_lane(halves, 1);
}

/** Bilinear. Beyond the border, the border repeats. */
// @inline
export function sample(image: Floats, width: i32, height: i32, x: f32, y: f32): v128 {
  const last = f32x4((width as f32) - 1.001, (height as f32) - 1.001, 0, 0);
  const inside = f32x4.pmax(f32x4.splat(0), f32x4.pmin(last, f32x4(x, y, 0, 0)));
  const whole = f32x4.floor(inside);
  const shares = f32x4.sub(inside, whole);
  // The low bits of this sum are the number.
  const indices = f32x4.add(whole, f32x4.splat(8388608));
  const at = 4 * (i16x8.extract_lane_u(indices, 2) * width + i16x8.extract_lane_u(indices, 0));
  const across = v128.shuffle<f32>(shares, shares, 0, 0, 0, 0);
  const below = at + 4 * width;
  return mix(
    mix(vectorAt(image, at), vectorAt(image, at + 4), across),
    mix(vectorAt(image, below), vectorAt(image, below + 4), across),
    v128.shuffle<f32>(shares, shares, 1, 1, 1, 1),
  );
}

/** Resamples 8-bit grey or RGB by a tent filter into a working image of the same area. */
export function resampleColours(
  pixels: Bytes,
  fromWidth: i32,
  fromHeight: i32,
  channels: i32,
  width: i32,
  height: i32,
  out: Floats,
): void {
  const row = take<f32>(fromWidth * channels);
  const across = tapsOf(fromWidth, width);
  const down = tapsOf(fromHeight, height);
  for (let y = 0; y < height; y++) {
    mixRows(pixels, fromWidth * channels, down, tapCount(fromHeight, height), y, row);
    mixColumns(row, channels, across, tapCount(fromWidth, width), width, out, 4 * y * width);
  }
  blurLuma(out, width, height, LIGHT_BLUR);
}

function tapCount(from: i32, to: i32): i32 {
  return 2 * (ceil(max<f32>(1, (from as f32) / (to as f32))) as i32);
}

/** For each result, `tapCount` pairs of an index and a weight. */
function tapsOf(from: i32, to: i32): Floats {
  const count = tapCount(from, to);
  const taps = take<f32>(2 * count * to);
  const step = (from as f32) / (to as f32);
  for (let index = 0; index < to; index++) {
    const centre = ((index as f32) + 0.5) * step - 0.5;
    const first = (floor(centre) as i32) + 1 - count / 2;
    const at = 2 * count * index;
    let total: f32 = 0;
    for (let tap = 0; tap < count; tap++) {
      const weight = max<f32>(0, 1 - abs(((first + tap) as f32) - centre) / max<f32>(1, step));
      taps[at + 2 * tap] = min(max(first + tap, 0), from - 1) as f32;
      taps[at + 2 * tap + 1] = weight;
      total += weight;
    }
    for (let tap = 0; tap < count; tap++) taps[at + 2 * tap + 1] /= total;
  }
  return taps;
}

function mixRows(pixels: Bytes, length: i32, taps: Floats, count: i32, y: i32, out: Floats): void {
  for (let tap = 0; tap < count; tap++) {
    const from = changetype<usize>(pixels) + (taps[2 * (count * y + tap)] as i32) * length;
    const weight = f32x4.splat(taps[2 * (count * y + tap) + 1]);
    for (let at = 0; at < length; at += 4) {
      const bytes = i32x4.extend_low_i16x8_u(v128.load8x8_u(from + at));
      const part = f32x4.mul(weight, f32x4.convert_i32x4_s(bytes));
      setVector(out, at, tap ? f32x4.add(vectorAt(out, at), part) : part);
    }
  }
}

function mixColumns(
  row: Floats,
  channels: i32,
  taps: Floats,
  count: i32,
  width: i32,
  out: Floats,
  to: i32,
): void {
  for (let x = 0, at = 0; x < width; x++, to += 4) {
    let sum = f32x4.splat(0);
    for (let tap = 0; tap < count; tap++, at += 2) {
      const pixel = vectorAt(row, channels * (taps[at] as i32));
      sum = f32x4.add(sum, f32x4.mul(f32x4.splat(taps[at + 1]), pixel));
    }
    const red = f32x4.extract_lane(sum, 0);
    const green = channels === 3 ? f32x4.extract_lane(sum, 1) : red;
    const blue = channels === 3 ? f32x4.extract_lane(sum, 2) : red;
    setVector(out, to, opponentColour(red, green, blue));
  }
}

// @inline
export function opponentColour(red: f32, green: f32, blue: f32): v128 {
  const luma: f32 = 0.3 * red + 0.59 * green + 0.11 * blue;
  const yellow: f32 = 0.5 * (red + green);
  return f32x4(luma, CHROMA_WEIGHT * (red - green), CHROMA_WEIGHT * (blue - yellow), luma);
}

/** Blurs the last channel in place by the kernel [weight, 1 − 2 weight, weight], along each axis. */
export function blurLuma(image: Floats, width: i32, height: i32, weight: f32): void {
  for (let y = 0; y < height; y++) blurLine(image, 4 * y * width + 3, 4, width, weight);
  for (let x = 0; x < width; x++) blurLine(image, 4 * x + 3, 4 * width, height, weight);
}

function blurLine(image: Floats, at: i32, step: i32, length: i32, weight: f32): void {
  let before = image[at];
  for (let i = 0; i < length; i++, at += step) {
    const own = image[at];
    image[at] = own + weight * (before + image[i < length - 1 ? at + step : at] - 2 * own);
    before = own;
  }
}

/** The mean of each 2 × 2 cells. An odd last row or column is left out. */
export function halved(image: Floats, width: i32, height: i32): Floats {
  const out = take<f32>(4 * (width >> 1) * (height >> 1));
  for (let y = 0, to = 0; y < height >> 1; y++) {
    for (let x = 0, at = 8 * y * width; x < width >> 1; x++, at += 8, to += 4) {
      const above = f32x4.add(vectorAt(image, at), vectorAt(image, at + 4));
      const below = f32x4.add(vectorAt(image, at + 4 * width), vectorAt(image, at + 4 * width + 4));
      setVector(out, to, f32x4.mul(f32x4.add(above, below), f32x4.splat(0.25)));
    }
  }
  return out;
}
