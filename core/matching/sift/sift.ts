/** SIFT, from Lowe, "Distinctive Image Features from Scale-Invariant Keypoints", IJCV 2004. */
import { SIFT_LENGTH, SiftKernel } from "../../kernels/sift-kernel.ts";
import { isClearOf } from "../blind-area.ts";
import type { Detector } from "../detector.ts";
import type { Keypoints } from "../features.ts";
import { indicesOfBest, merits } from "../strongest.ts";
import { leastContrastOf } from "./contrast.ts";
import { buildScaleSpace, MOST_SAMPLES } from "./scale-space.ts";
import { findSpots, type Spot } from "./spots.ts";

/** The width of one of the descriptor's 4 × 4 cells, in the spot's σ. */
const CELL_SIGMAS = 3;

/** The spread of the window over the gradients that give a spot its directions, in its σ. */
const WINDOW_SIGMAS = 1.5;

/** Each peak of their histogram that reaches this share of the highest gives a keypoint. */
const LEAST_PEAK_SHARE = 0.8;

/** What lies within this many σ of a spot makes it one. */
const BLOB_SIGMAS = 3;

/** The length to which a descriptor is scaled, so that its entries use the range of a byte. */
const DESCRIPTOR_NORM = 512;

interface Keypoint {
  readonly spot: Spot;
  readonly angle: number;
  readonly merit: number;
}

/** One for the thread: a new one for each photo would hold its memory until it was collected. */
let threadKernel: SiftKernel | undefined;

export const SIFT: Detector = {
  mostPixels: MOST_SAMPLES,
  detect(scope, image, { maxFeatures, rootSift }, blind) {
    const kernel = (threadKernel ??= new SiftKernel());
    const leastContrast = leastContrastOf(image.pixels, blind);
    const octaves = buildScaleSpace(scope, kernel, image);
    const spots = octaves
      .flatMap((octave) => findSpots(kernel, octave, image, leastContrast))
      .filter((spot) =>
        isClearOf(blind, spot.imageX, spot.imageY, BLOB_SIGMAS * scaleOf(spot, image.width)),
      );
    const keypoints = orientBest(kernel, spots, merits(spots, image), maxFeatures);
    const described = describe(kernel, keypoints, image.width);
    if (rootSift) takeRoots(described.descriptors);
    return described;
  },
};

/** Spots stay in the order of their rows, in which the scale space is quickest to read. */
function orientBest(
  kernel: SiftKernel,
  spots: readonly Spot[],
  spotMerits: Float64Array,
  most: number,
): Keypoint[] {
  const keypoints: Keypoint[] = [];
  for (const index of indicesOfBest(spotMerits, most)) {
    const spot = spots[index];
    kernel.directions(spot, WINDOW_SIGMAS * spot.sigma);
    for (const angle of kernel.peakDirections(LEAST_PEAK_SHARE)) {
      keypoints.push({ spot, angle, merit: spotMerits[index] });
    }
  }
  const keypointMerits = keypoints.map(({ merit }) => merit);
  return indicesOfBest(keypointMerits, most).map((index) => keypoints[index]);
}

function describe(kernel: SiftKernel, keypoints: readonly Keypoint[], width: number): Keypoints {
  const count = keypoints.length;
  const positions = new Float64Array(2 * count);
  const [scales, angles] = [new Float32Array(count), new Float32Array(count)];
  const descriptors = new Uint8Array(SIFT_LENGTH * count);
  keypoints.forEach(({ spot, angle }, index) => {
    positions[2 * index] = spot.imageX;
    positions[2 * index + 1] = spot.imageY;
    scales[index] = scaleOf(spot, width);
    angles[index] = angle;
    descriptors.set(kernel.describe(spot, angle, CELL_SIGMAS * spot.sigma), SIFT_LENGTH * index);
  });
  const descriptorLength = SIFT_LENGTH;
  return { count, positions, scales, angles, descriptors, descriptorLength, metric: "euclidean" };
}

/** A spot's σ in pixels of an image of this width. */
function scaleOf({ sigma, stack }: Spot, width: number): number {
  return (sigma * width) / stack.width;
}

/** RootSIFT, in place: each entry becomes the square root of its share of the descriptor's sum. */
function takeRoots(descriptors: Uint8Array): void {
  const clamped = new Uint8ClampedArray(descriptors.buffer);
  for (let start = 0; start < clamped.length; start += SIFT_LENGTH) {
    let sum = 0;
    for (let at = start; at < start + SIFT_LENGTH; at++) sum += clamped[at];
    for (let at = start; at < start + SIFT_LENGTH; at++) {
      clamped[at] = DESCRIPTOR_NORM * Math.sqrt(clamped[at] / sum);
    }
  }
}
