/** SIFT, from Lowe, "Distinctive Image Features from Scale-Invariant Keypoints", IJCV 2004. */
import { SIFT_LENGTH, SiftKernel } from "../../kernels/sift-kernel.ts";
import { type Detector, isOutsideMask, selectionScores, topIndices } from "../detector.ts";
import type { Keypoints } from "../features.ts";
import { contrastThresholdOf, type Extremum, findExtrema } from "./extrema.ts";
import { buildScaleSpace, MAX_SAMPLES } from "./scale-space.ts";

/** The width of each of the descriptor's 4 × 4 cells, in units of the keypoint's σ. */
const CELL_SIGMAS = 3;

/** σ of the orientation histogram's Gaussian window, in the same units (Lowe, section 5). */
const WINDOW_SIGMAS = 1.5;

/** Each peak of that histogram that reaches this share of the highest gives a keypoint. */
const MIN_PEAK_SHARE = 0.8;

/** The radius, in σ, of the support region that must lie outside the ignore mask. */
const SUPPORT_SIGMAS = 3;

/** The L2 norm of a descriptor, chosen so that its entries use the range of a byte. */
const DESCRIPTOR_NORM = 512;

interface Keypoint {
  readonly extremum: Extremum;
  readonly angle: number;
  readonly score: number;
}

/** One per thread: a kernel for each photo would hold its memory until garbage collection. */
let threadKernel: SiftKernel | undefined;

export const SIFT: Detector = {
  maxPixels: MAX_SAMPLES,
  detect(scope, image, { maxFeatures, rootSift }, ignoreMask) {
    const kernel = (threadKernel ??= new SiftKernel());
    const contrastThreshold = contrastThresholdOf(image.pixels, ignoreMask);
    const octaves = buildScaleSpace(scope, kernel, image);
    const extrema = octaves
      .flatMap((octave) => findExtrema(kernel, octave, image, contrastThreshold))
      .filter((extremum) =>
        isOutsideMask(
          ignoreMask,
          extremum.imageX,
          extremum.imageY,
          SUPPORT_SIGMAS * scaleOf(extremum, image.width),
        ),
      );
    const keypoints = assignOrientations(
      kernel,
      extrema,
      selectionScores(extrema, image),
      maxFeatures,
    );
    const described = describe(kernel, keypoints, image.width);
    if (rootSift) toRootSift(described.descriptors);
    return described;
  },
};

/**
 * Orients the best extrema. They stay in raster order, in which the scale space is quickest to
 * read.
 */
function assignOrientations(
  kernel: SiftKernel,
  extrema: readonly Extremum[],
  extremumScores: Float64Array,
  maxCount: number,
): Keypoint[] {
  const keypoints: Keypoint[] = [];
  for (const index of topIndices(extremumScores, maxCount)) {
    const extremum = extrema[index];
    kernel.orientationHistogram(extremum, WINDOW_SIGMAS * extremum.sigma);
    for (const angle of kernel.peakOrientations(MIN_PEAK_SHARE)) {
      keypoints.push({ extremum, angle, score: extremumScores[index] });
    }
  }
  const keypointScores = keypoints.map(({ score }) => score);
  return topIndices(keypointScores, maxCount).map((index) => keypoints[index]);
}

function describe(kernel: SiftKernel, keypoints: readonly Keypoint[], width: number): Keypoints {
  const count = keypoints.length;
  const positions = new Float64Array(2 * count);
  const [scales, angles] = [new Float32Array(count), new Float32Array(count)];
  const descriptors = new Uint8Array(SIFT_LENGTH * count);
  keypoints.forEach(({ extremum, angle }, index) => {
    positions[2 * index] = extremum.imageX;
    positions[2 * index + 1] = extremum.imageY;
    scales[index] = scaleOf(extremum, width);
    angles[index] = angle;
    descriptors.set(
      kernel.describe(extremum, angle, CELL_SIGMAS * extremum.sigma),
      SIFT_LENGTH * index,
    );
  });
  const descriptorLength = SIFT_LENGTH;
  return { count, positions, scales, angles, descriptors, descriptorLength, metric: "euclidean" };
}

/** An extremum's σ in pixels of an image of this width. */
function scaleOf({ sigma, stack }: Extremum, width: number): number {
  return (sigma * width) / stack.width;
}

/** RootSIFT, in place: dᵢ ← √(dᵢ / Σ d). */
function toRootSift(descriptors: Uint8Array): void {
  const clamped = new Uint8ClampedArray(descriptors.buffer);
  for (let start = 0; start < clamped.length; start += SIFT_LENGTH) {
    let sum = 0;
    for (let at = start; at < start + SIFT_LENGTH; at++) sum += clamped[at];
    for (let at = start; at < start + SIFT_LENGTH; at++) {
      clamped[at] = DESCRIPTOR_NORM * Math.sqrt(clamped[at] / sum);
    }
  }
}
