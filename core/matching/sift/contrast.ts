import { SAMPLES_PER_GREY } from "../../kernels/resample-kernel.ts";
import type { BlindArea } from "../blind-area.ts";

/**
 * The least difference of Gaussians at a spot, as a share of the image's range of greys. It is half
 * of OpenCV's 0.04 / 3, which leaves small plain objects with too few keypoints to be fitted.
 */
const LEAST_CONTRAST = 0.02 / 3;

/** The darkest and the brightest pixels, this share of each, do not count towards the range. */
const IGNORED_SHARE = 0.005;

/** A narrower range counts as this many greys, or a blank photo's noise would pass for detail. */
const LEAST_RANGE = 96;

/** In sample values. It follows the image's range, so that a dim photo is not left bare. */
export function leastContrastOf(pixels: Uint8Array, blind: BlindArea): number {
  const counts = new Int32Array(256);
  for (let at = 0; at < pixels.length; at++) if (!blind?.pixels[at]) counts[pixels[at]]++;
  const total = counts.reduce((sum, count) => sum + count);
  const ignoredLevels = (inwards: Int32Array): number => {
    let seen = 0;
    return inwards.findIndex((count) => (seen += count) > IGNORED_SHARE * total);
  };
  const range = 255 - ignoredLevels(counts) - ignoredLevels(counts.toReversed());
  return LEAST_CONTRAST * Math.max(range, LEAST_RANGE) * SAMPLES_PER_GREY;
}
