/** Estimates exposure, scale change and noise between the photos at a structure's anchors. */
import { median, selectInPlace } from "../../order-statistics.ts";
import { cellAt, type Segmentation } from "../photo/segmentation.ts";
import { type Anchors, localWarp, WARP_SIZE, type WarpModel } from "./warps.ts";
import type { Comparison, Exposure } from "./comparison.ts";

export interface NoiseModel {
  /** Squared grey levels. The noise floor: texture or a residual below it is no evidence. */
  readonly noise: number;
  /** The weight of the colour error against the residual. Shading and shadows lower it. */
  readonly colourWeight: number;
}

/** Enough for stable medians. */
const MAX_ANCHORS = 200;

/** Grey levels added to both lumas before their ratio is taken. */
const BLACK_LEVEL = 8;

/** noise = factor · the lower quartile of the anchors' residuals, clamped. */
const NOISE = { factor: 4, min: 1, max: 9 };

/** colourWeight = 1 / (base + the anchors' median colour error / divisor). */
const COLOUR_ERROR = { base: 50, divisor: 4 };

/** Each octave takes four times as long to blur. */
const MAX_OCTAVES = 3;

export function exposureOf(
  segmentation: Segmentation,
  other: Segmentation,
  anchors: Anchors,
): Exposure {
  const colourAt = (each: Segmentation, at: number): number[] => {
    const { grey, colours } = each.image;
    const cell = cellAt(each, anchors.matches[at], anchors.matches[at + 1]);
    return [grey[cell] + BLACK_LEVEL, colours[3 * cell + 1], colours[3 * cell + 2]];
  };
  const pairs = sampleAnchors(anchors).map((i) => [
    colourAt(segmentation, 4 * i),
    colourAt(other, 4 * i + 2),
  ]);
  const gain = median(pairs.map(([here, there]) => here[0] / there[0]));
  const offset = (i: number): number =>
    median(pairs.map(([here, there]) => here[i] - gain * there[i]));
  return { gain, offsets: [BLACK_LEVEL * (gain - 1), offset(1), offset(2)] };
}

/** log₂ of the structure's scale change from this photo to the other, rounded. */
export function scaleOctavesOf(warps: WarpModel): number {
  const { matches } = warps.anchors;
  const warp = new Float64Array(WARP_SIZE);
  const areas = sampleAnchors(warps.anchors).map((i) => {
    localWarp(warps, i, matches[4 * i], matches[4 * i + 1], warp);
    return Math.abs(warp[2] * warp[5] - warp[3] * warp[4]) || 1;
  });
  const octaves = Math.round(Math.log2(median(areas)) / 2);
  return Math.min(Math.max(octaves, -MAX_OCTAVES), MAX_OCTAVES);
}

export function noiseModelOf(
  { superpixels }: Segmentation,
  warps: WarpModel,
  comparison: Comparison,
): NoiseModel {
  const { centres } = superpixels;
  const warp = new Float64Array(WARP_SIZE);
  const sampled = sampleAnchors(warps.anchors);
  const [residuals, colourErrors] = [
    new Float64Array(sampled.length),
    new Float64Array(sampled.length),
  ];
  sampled.forEach((i, at) => {
    const s = warps.anchors.superpixels[i];
    localWarp(warps, i, centres[2 * s], centres[2 * s + 1], warp);
    if (!comparison.compare(s, warp)) return;
    [residuals[at], colourErrors[at]] = [comparison.residual, comparison.colourError];
  });
  const quartile = selectInPlace(residuals, sampled.length, sampled.length >> 2);
  return {
    noise: Math.min(Math.max(NOISE.factor * quartile, NOISE.min), NOISE.max),
    colourWeight: 1 / (COLOUR_ERROR.base + median(colourErrors) / COLOUR_ERROR.divisor),
  };
}

/** The indices of some anchors, evenly spread over the list. */
function sampleAnchors({ superpixels: { length } }: Anchors): number[] {
  const count = Math.min(length, MAX_ANCHORS);
  return Array.from({ length: count }, (_, i) => Math.floor((i * length) / count));
}
