// The photometric comparison of one superpixel, as a template T, with the other image I under a
// local affine warp: the position u, v, and the Jacobian du/dx, du/dy, dv/dx, dv/dy.
import { Floats, Integers, setVector, vectorAt } from "../shared/arrays";
import { sample, sumOf } from "./image";
import { take } from "./scratch";

let image = changetype<Floats>(0);
let other = changetype<Floats>(0);
let width: i32, height: i32, otherWidth: i32, otherHeight: i32;
/** This image's colour = gain · the other's + offset. It holds the three offsets, and then the gain. */
let exposure = changetype<Floats>(0);

/** A sample is T, Tx and Ty, each less its mean, and 0; then x and y from the centroid, 0 and 0. */
let samples = changetype<Floats>(0);
let sampleCount: i32;
let meanColour = changetype<Floats>(0);
/** The means of T², T Tx, T Ty and 0, and of Tx², Tx Ty, Ty² and 0. */
const moments = changetype<Floats>(memory.data(32, 16));

// Of the latest comparison, in squared grey levels.
/** var(T − I) */
export let residual: f32;
/** var(T) + var(I): the residual that uncorrelated patches would have. */
let texture: f32;
/** The squared distance between the mean colours. */
export let colourError: f32;
/** The means of I Tx and I Ty, for the Lucas–Kanade step. */
let correlationX: f32, correlationY: f32;

export function startComparing(
  here: Floats,
  wide: i32,
  high: i32,
  there: Floats,
  otherWide: i32,
  otherHigh: i32,
  gainAndOffsets: Floats,
): void {
  image = here;
  width = wide;
  height = high;
  other = there;
  otherWidth = otherWide;
  otherHeight = otherHigh;
  exposure = gainAndOffsets;
  samples = take<f32>(4 * wide * high + 8);
}

/** Takes every other of these cells, in a chequerboard. `means` is the superpixel's row of them. */
export function setTemplate(cells: Integers, first: i32, end: i32, means: Floats): void {
  let sum = f32x4.splat(0);
  sampleCount = 0;
  meanColour = means;
  for (let i = first; i < end; i++) {
    const y = cells[i] / width;
    const x = cells[i] - y * width;
    if ((x + y) & 1 && sampleCount > 0) continue;
    const at = 4 * cells[i] + 3;
    const across = image[x < width - 1 ? at + 4 : at] - image[x > 0 ? at - 4 : at];
    const down = image[y < height - 1 ? at + 4 * width : at] - image[y > 0 ? at - 4 * width : at];
    const values = f32x4(image[at], across / 2, down / 2, 0);
    sum = f32x4.add(sum, values);
    setVector(samples, 8 * sampleCount, values);
    samples[8 * sampleCount + 4] = (x as f32) - means[4];
    samples[8 * sampleCount++ + 5] = (y as f32) - means[5];
  }
  const count = f32x4.splat(sampleCount as f32);
  let ofGrey = f32x4.splat(0),
    ofGradient = ofGrey;
  for (let at = 0; at < 8 * sampleCount; at += 8) {
    const values = f32x4.sub(vectorAt(samples, at), f32x4.div(sum, count));
    setVector(samples, at, values);
    ofGrey = f32x4.add(ofGrey, f32x4.mul(values, v128.shuffle<f32>(values, values, 0, 0, 0, 3)));
    const left = v128.shuffle<f32>(values, values, 1, 1, 2, 3);
    ofGradient = f32x4.add(
      ofGradient,
      f32x4.mul(left, v128.shuffle<f32>(values, values, 1, 2, 2, 3)),
    );
  }
  setVector(moments, 0, f32x4.div(ofGrey, count));
  setVector(moments, 4, f32x4.div(ofGradient, count));
}

export function templateVariance(): f32 {
  return moments[0];
}

/** False if the superpixel's centre leaves the other image. */
export function compare(warp: Floats): bool {
  const u = warp[0],
    v = warp[1];
  if (!(u > -0.5 && v > -0.5 && u < (otherWidth as f32) - 0.5 && v < (otherHeight as f32) - 0.5))
    return false;
  let sum = f32x4.splat(0),
    products = sum;
  for (let at = 0; at < 8 * sampleCount; at += 8) {
    const x = samples[at + 4],
      y = samples[at + 5];
    const value = sample(
      other,
      otherWidth,
      otherHeight,
      u + warp[2] * x + warp[3] * y,
      v + warp[4] * x + warp[5] * y,
    );
    sum = f32x4.add(sum, value);
    const factors = v128.shuffle<f32>(vectorAt(samples, at), value, 0, 1, 2, 7);
    products = f32x4.add(products, f32x4.mul(factors, v128.shuffle<f32>(value, value, 3, 3, 3, 3)));
  }
  const gain = exposure[3];
  const normaliser = f32x4.splat(gain / (sampleCount as f32));
  const mean = f32x4.mul(sum, normaliser);
  const means = f32x4.mul(products, normaliser);
  const grey = f32x4.extract_lane(mean, 3);
  texture = moments[0] + max<f32>(gain * f32x4.extract_lane(means, 3) - grey * grey, 0);
  residual = max<f32>(texture - f32x4.extract_lane(means, 0) * 2, 0);
  correlationX = f32x4.extract_lane(means, 1);
  correlationY = f32x4.extract_lane(means, 2);
  const error = f32x4.sub(f32x4.sub(vectorAt(meanColour, 0), mean), vectorAt(exposure, 0));
  colourError = sumOf(f32x4.mul(f32x4.mul(error, error), f32x4(1, 1, 1, 0)));
  return true;
}

/** At this ratio of residual to texture, patches are as likely aligned as not. */
const EVEN_ODDS: f32 = 0.5;

/** Cells. The linearisation holds up to the first, and a step under the second counts as converged. */
const MAX_STEP: f32 = 1;
const MIN_STEP: f32 = 0.3;

/**
 * Refines a local warp's translation by damped Lucas–Kanade steps, and returns
 *
 *   cost = log[(residual + shift penalty + w · colour error + noise) / (EVEN_ODDS · texture + noise)]
 *
 * It is negative if texture aligns, positive if texture or colour differs, 0 for two textureless
 * patches of one colour, and infinite outside the other image.
 *
 * @param stiffness The penalty on a shift of one cell, relative to the template's gradient energy.
 */
export function alignLocally(
  warp: Floats,
  noise: f32,
  colourWeight: f32,
  stiffness: f32,
  maxSteps: i32,
): f32 {
  const damping = stiffness * (moments[4] + moments[6] + noise);
  const xx = moments[4] + damping,
    xy = moments[5],
    yy = moments[6] + damping;
  const determinant = xx * yy - xy * xy;
  let shiftX: f32 = 0,
    shiftY: f32 = 0,
    best: f32 = Infinity;
  for (let step = 0; compare(warp); step++) {
    const penalty = damping * (shiftX * shiftX + shiftY * shiftY);
    const ratio =
      (residual + penalty + colourWeight * colourError + noise) / (EVEN_ODDS * texture + noise);
    if (!(ratio < best)) break;
    best = ratio;
    const descentX = moments[1] - correlationX - damping * shiftX;
    const descentY = moments[2] - correlationY - damping * shiftY;
    const dx = (yy * descentX - xy * descentY) / determinant;
    const dy = (xx * descentY - xy * descentX) / determinant;
    const length = sqrt(dx * dx + dy * dy);
    if (step === maxSteps || length < MIN_STEP) break;
    const scale = min<f32>(MAX_STEP / length, 1);
    shiftX += scale * dx;
    shiftY += scale * dy;
    warp[0] += scale * (warp[2] * dx + warp[3] * dy);
    warp[1] += scale * (warp[4] * dx + warp[5] * dy);
  }
  return Mathf.log(best);
}
