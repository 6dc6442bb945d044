/** Extrema of the difference of Gaussians (DoG), with sub-sample localisation (Lowe, section 4). */
import type { Size } from "../../image.ts";
import { SAMPLES_PER_GREY } from "../../kernels/resample-kernel.ts";
import type { Place, SiftKernel, Stack } from "../../kernels/sift-kernel.ts";
import type { Candidate, IgnoreMask } from "../detector.ts";
import { rescaleCoordinate } from "../features.ts";
import { LAYERS_PER_OCTAVE, sigmaAt } from "./scale-space.ts";

/**
 * The minimum |DoG| of a keypoint, as a share of the image's dynamic range. It is half of OpenCV's
 * 0.04 / 3, which leaves small plain objects with too few keypoints to be fitted.
 */
const CONTRAST_THRESHOLD = 0.02 / 3;

/** The share of pixels at each end of the histogram that does not count towards the range. */
const CLIPPED_SHARE = 0.005;

/** Grey levels. Without this floor, the noise of a blank photo would give keypoints. */
const MIN_RANGE = 96;

/**
 * In scale-space sample values. It follows the dynamic range, so that a dim photo keeps its
 * keypoints.
 */
export function contrastThresholdOf(pixels: Uint8Array, ignoreMask: IgnoreMask): number {
  const histogram = new Int32Array(256);
  for (let at = 0; at < pixels.length; at++) if (!ignoreMask?.pixels[at]) histogram[pixels[at]]++;
  const total = histogram.reduce((sum, count) => sum + count);
  const clippedLevels = (inwards: Int32Array): number => {
    let seen = 0;
    return inwards.findIndex((count) => (seen += count) > CLIPPED_SHARE * total);
  };
  const range = 255 - clippedLevels(histogram) - clippedLevels(histogram.toReversed());
  return CONTRAST_THRESHOLD * Math.max(range, MIN_RANGE) * SAMPLES_PER_GREY;
}

/** Samples. No extremum is sought this near a layer's border, where the blur is mirrored. */
const MARGIN = 5;

/**
 * Interpolation raises the contrast a little, so samples above this share of the threshold are
 * tried.
 */
const PREFILTER_SHARE = 0.8;

/** A keypoint before orientation assignment. Its response is |DoG| in sample values. */
export interface Extremum extends Place, Candidate {
  /** In samples of its octave. */
  readonly sigma: number;
}

export function findExtrema(
  kernel: SiftKernel,
  stack: Stack,
  image: Size,
  contrastThreshold: number,
): Extremum[] {
  const extrema: Extremum[] = [];
  const taken = new Set<number>();
  const threshold = Math.floor(PREFILTER_SHARE * contrastThreshold);
  const search = { threshold, margin: MARGIN, lastLayer: LAYERS_PER_OCTAVE };
  for (let from = 1; from <= LAYERS_PER_OCTAVE; from++) {
    kernel.forEachExtremum(stack, from, search, (column, row) => {
      const peak = kernel.refinePeak({ stack, layer: from, x: column, y: row }, search);
      if (!peak || peak[3] < contrastThreshold) return;
      const x = peak[0];
      const y = peak[1];
      const layer = Math.round(peak[2]);
      // Two extrema may converge on one peak, and each would then fail the other's ratio test.
      const sample = layer * stack.layerStep + Math.round(y) * stack.width + Math.round(x);
      if (taken.has(sample)) return;
      taken.add(sample);
      extrema.push({
        stack,
        layer,
        x,
        y,
        sigma: sigmaAt(peak[2]),
        imageX: rescaleCoordinate(x, stack.width, image.width),
        imageY: rescaleCoordinate(y, stack.height, image.height),
        response: peak[3],
      });
    });
  }
  return extrema;
}
