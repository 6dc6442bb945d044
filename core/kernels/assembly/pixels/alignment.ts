// Finds each superpixel's local warp under one structure, and its photometric cost. Candidates come
// from anchors and propagate between neighbours, as in PatchMatch (Barnes et al., SIGGRAPH 2009).
import { copy, fill, Floats, from, Integers } from "../shared/arrays";
import { ANCHOR } from "./anchors";
import {
  alignLocally,
  colourError,
  compare,
  residual,
  setTemplate,
  startComparing,
  templateVariance,
} from "./comparison";
import { blurLuma, LIGHT_BLUR } from "./image";
import { take } from "./scratch";

const WARP = 6;
const NO_ANCHOR = -1;

const MAX_CANDIDATES = 3;
/** A cost below the first ends the search, and a warp below the second is offered to neighbours. */
const GOOD_COST: f32 = -1.2;
const FAIR_COST: f32 = -0.7;

/** Enough for stable medians. */
const MAX_CALIBRATING = 200;

/** If the anchors' median cost is higher, as under a change of lighting or blur, the excess is discounted. */
const TYPICAL_ANCHOR_COST: f32 = -1;
const MAX_DISCOUNT: f32 = 2;
/** Squared grey levels. A superpixel of this variance gets half the discount. */
const HALF_DISCOUNT_VARIANCE: f32 = 8;

// The structure that is being aligned.
let homography = changetype<Floats>(0);
let fundamental = changetype<Floats>(0);
let anchors = changetype<Floats>(0);
let means = changetype<Floats>(0);
let costs = changetype<Floats>(0);
let warps = changetype<Floats>(0);
let stiffness: f32, maxSteps: i32;
/** Squared grey levels. Texture or a residual below it is no evidence. */
let noise: f32;
/** The weight of the colour error against the residual. Shading and shadows lower it. */
let colourWeight: f32;

const warp = changetype<Floats>(memory.data(4 * WARP, 16));
/** u and v of the warps that were tried for this superpixel. */
const tried = changetype<Floats>(memory.data(8 * MAX_CANDIDATES, 16));
let tries: i32;

/**
 * @param octaves log₂ of the scale change. The image with more detail is blurred to match the other.
 * @param h Its last row is positive on the structure's side of the horizon.
 * @param f Maps a point to its epipolar line, or is 0.
 * @param order The superpixels to visit, outwards from the anchors. `nearest` is the anchor of each.
 */
export function alignSuperpixels(
  image: Floats,
  width: i32,
  height: i32,
  other: Floats,
  otherWidth: i32,
  otherHeight: i32,
  exposure: Floats,
  octaves: i32,
  count: i32,
  superpixelMeans: Floats,
  cellStarts: Integers,
  cells: Integers,
  starts: Integers,
  neighbours: Integers,
  h: Floats,
  f: Floats,
  isPlanar: bool,
  hasOffsets: bool,
  shiftStiffness: f32,
  steps: i32,
  anchorWarps: Floats,
  anchorSuperpixels: Integers,
  anchorCount: i32,
  order: Integers,
  reached: i32,
  nearest: Integers,
  outCosts: Floats,
  outWarps: Floats,
): void {
  homography = h;
  fundamental = f;
  anchors = anchorWarps;
  means = superpixelMeans;
  costs = outCosts;
  warps = outWarps;
  stiffness = shiftStiffness;
  maxSteps = steps;
  if (octaves < 0) blurForOctaves(image, width, height, -octaves);
  else blurForOctaves(other, otherWidth, otherHeight, octaves);
  startComparing(image, width, height, other, otherWidth, otherHeight, exposure);

  const sampled = min(anchorCount, MAX_CALIBRATING);
  const residuals = take<f32>(sampled);
  const colourErrors = take<f32>(sampled);
  for (let i = 0; i < sampled; i++) {
    const anchor = (i * anchorCount) / sampled;
    const s = anchorSuperpixels[anchor];
    setTemplate(cells, cellStarts[s], cellStarts[s + 1], from(means, 8 * s));
    predict(hasOffsets ? anchor : NO_ANCHOR, s);
    const isInView = compare(warp);
    residuals[i] = isInView ? residual : 0;
    colourErrors[i] = isInView ? colourError : 0;
  }
  noise = min<f32>(max<f32>(ranked(residuals, sampled, sampled >> 2) * 4, 1), 9);
  colourWeight = 1 / (ranked(colourErrors, sampled, sampled >> 1) / 4 + 50);

  fill<f32>(costs, count, Infinity);
  fill<f32>(warps, WARP * count, NaN);
  const variances = take<f32>(count);
  for (let i = 0; i < reached; i++) {
    const s = order[i];
    setTemplate(cells, cellStarts[s], cellStarts[s + 1], from(means, 8 * s));
    variances[s] = templateVariance();
    visit(s, starts, neighbours, nearest, isPlanar, hasOffsets);
  }

  for (let i = 0; i < sampled; i++)
    residuals[i] = costs[anchorSuperpixels[(i * anchorCount) / sampled]];
  const excess = ranked(residuals, sampled, sampled >> 1) - TYPICAL_ANCHOR_COST;
  const discount = min<f32>(max<f32>(excess, 0), MAX_DISCOUNT);
  for (let i = 0; i < reached; i++) {
    const s = order[i];
    costs[s] -= (discount * variances[s]) / (variances[s] + HALF_DISCOUNT_VARIANCE);
  }
}

/** Blurs an image to the detail that it would hold if halved so many times. */
function blurForOctaves(image: Floats, width: i32, height: i32, octaves: i32): void {
  const variance = LIGHT_BLUR * (((1 << (2 * octaves)) - 1) as f32);
  const third: f32 = 1.0 / 3;
  for (let added: f32 = 0; added < variance; added += third) blurLuma(image, width, height, third);
}

/** The value of this rank, from 0. Reorders the values. */
function ranked(values: Floats, count: i32, rank: i32): f32 {
  for (let i = 1; i < count; i++) {
    const value = values[i];
    let at = i;
    for (; at > 0 && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
  return values[rank];
}

/** Writes the local warp at a superpixel, with an anchor's offset if one is given. False beyond the horizon. */
function predict(anchor: i32, s: i32): bool {
  const h = homography;
  const x = means[8 * s + 4],
    y = means[8 * s + 5];
  const w = h[6] * x + h[7] * y + h[8];
  const u = (warp[0] = (h[0] * x + h[1] * y + h[2]) / w);
  const v = (warp[1] = (h[3] * x + h[4] * y + h[5]) / w);
  warp[2] = (h[0] - u * h[6]) / w;
  warp[3] = (h[1] - u * h[7]) / w;
  warp[4] = (h[3] - v * h[6]) / w;
  warp[5] = (h[4] - v * h[7]) / w;
  if (anchor !== NO_ANCHOR) {
    const offset = from(anchors, ANCHOR * anchor + 2);
    for (let i = 0; i < WARP; i++) warp[i] += offset[i];
    move(offset, x - anchors[ANCHOR * anchor], y - anchors[ANCHOR * anchor + 1]);
  }
  return w > 0;
}

/** Moves the warp's position by the Jacobian of `by`. */
function move(by: Floats, dx: f32, dy: f32): void {
  warp[0] += by[2] * dx + by[3] * dy;
  warp[1] += by[4] * dx + by[5] * dy;
}

export function visit(
  s: i32,
  starts: Integers,
  neighbours: Integers,
  nearest: Integers,
  isPlanar: bool,
  hasOffsets: bool,
): void {
  tries = 0;
  if (isPlanar) tryAnchor(s, NO_ANCHOR);
  if (!hasOffsets) return;
  tryAnchor(s, nearest[s]);
  // Without the epipolar constraint, a propagated warp could drift off its object.
  if (hasLines() && !isDone(s)) {
    let best = neighbours[starts[s]];
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      if (costs[neighbours[edge]] < costs[best]) best = neighbours[edge];
    }
    if (costs[best] < FAIR_COST) {
      copy(warp, from(warps, WARP * best), WARP);
      move(warp, means[8 * s + 4] - means[8 * best + 4], means[8 * s + 5] - means[8 * best + 5]);
      tryWarp(s);
    }
  }
  for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
    const anchor = nearest[neighbours[edge]];
    if (anchor !== nearest[s] && anchor !== NO_ANCHOR) tryAnchor(s, anchor);
  }
}

function hasLines(): bool {
  return changetype<usize>(fundamental) !== 0;
}

function isDone(s: i32): bool {
  return tries === MAX_CANDIDATES || costs[s] < GOOD_COST;
}

function tryAnchor(s: i32, anchor: i32): void {
  if (!isDone(s) && predict(anchor, s)) tryWarp(s);
}

/** Skips a warp within a cell of an earlier one, which would converge to the same position. */
function tryWarp(s: i32): void {
  if (hasLines()) {
    const f = fundamental;
    const x = means[8 * s + 4],
      y = means[8 * s + 5];
    const a = f[0] * x + f[1] * y + f[2];
    const b = f[3] * x + f[4] * y + f[5];
    const distance = (a * warp[0] + b * warp[1] + f[6] * x + f[7] * y + f[8]) / (a * a + b * b);
    warp[0] -= distance * a;
    warp[1] -= distance * b;
  }
  for (let i = 0; i < tries; i++) {
    if (abs(tried[2 * i] - warp[0]) + abs(tried[2 * i + 1] - warp[1]) < 1) return;
  }
  tried[2 * tries] = warp[0];
  tried[2 * tries + 1] = warp[1];
  const cost = alignLocally(warp, noise, colourWeight, stiffness, maxSteps);
  if (tries++ > 0 && cost >= costs[s]) return;
  costs[s] = cost;
  copy(from(warps, WARP * s), warp, WARP);
}
