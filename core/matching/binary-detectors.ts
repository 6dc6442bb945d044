/** AKAZE and ORB, from opencv.js. Both give binary descriptors. */
import type { OpenCV } from "@opencvjs/web";
import type { Image } from "../image.ts";
import {
  type Candidate,
  type Detector,
  type IgnoreMask,
  isOutsideMask,
  selectionScores,
  topIndices,
} from "./detector.ts";
import { type Keypoints, rescaleCoordinate } from "./features.ts";
import { greyMat, type Mat, type OpenCvScope } from "./opencv.ts";

/** Neither detector's patch fits into a smaller image, and OpenCV throws on the smallest. */
const MIN_SIDE = 32;

/** A third of OpenCV's default, which finds too little on plain objects. */
const AKAZE_THRESHOLD = 0.0003;

/** The scale factor between ORB's pyramid levels: OpenCV's default. */
const ORB_LEVEL_SCALE = 1.2;

/** cv::KeyPoint, which the typings declare as a point. */
interface OpenCvKeypoint {
  readonly pt: { readonly x: number; readonly y: number };
  readonly size: number;
  /** In degrees. */
  readonly angle: number;
  readonly response: number;
  readonly octave: number;
}

type Locate = (keypoint: OpenCvKeypoint) => [x: number, y: number];

/** Alcantarilla, Nuevo and Bartoli, BMVC 2013. */
export const AKAZE: Detector = {
  maxPixels: 5_000_000,
  detect(scope, grey, { maxFeatures }, ignoreMask) {
    // The typings lack AKAZE, which has ORB's methods and this one.
    const { AKAZE: Akaze } = scope.cv as unknown as {
      AKAZE: new () => OpenCV.ORB & { setThreshold(threshold: number): void };
    };
    const detector = scope.own(new Akaze());
    detector.setThreshold(AKAZE_THRESHOLD);
    return detectWith(scope, grey, {
      detector,
      maxFeatures,
      ignoreMask,
      locate: ({ pt }) => [pt.x, pt.y],
    });
  },
};

/** Rublee, Rabaud, Konolige and Bradski, ICCV 2011. */
export const ORB: Detector = {
  maxPixels: 16_000_000,
  detect(scope, grey, { maxFeatures }, ignoreMask) {
    const detector = scope.own(new scope.cv.ORB(maxFeatures, ORB_LEVEL_SCALE));
    // OpenCV scales a level's pixels about the wrong origin, which shifts coarse ones by over 1 px.
    const locate: Locate = ({ pt, octave }) => {
      const scale = ORB_LEVEL_SCALE ** octave;
      return [
        rescaleCoordinate(pt.x / scale, Math.round(grey.width / scale), grey.width),
        rescaleCoordinate(pt.y / scale, Math.round(grey.height / scale), grey.height),
      ];
    };
    return detectWith(scope, grey, { detector, maxFeatures, ignoreMask, locate });
  },
};

function detectWith(
  scope: OpenCvScope,
  grey: Image,
  search: { detector: OpenCV.ORB; maxFeatures: number; ignoreMask: IgnoreMask; locate: Locate },
): Keypoints {
  const { cv, own } = scope;
  const { detector, maxFeatures, ignoreMask, locate } = search;
  const [found, packed] = [own(new cv.KeyPointVector()), own(new cv.Mat())];
  if (Math.min(grey.width, grey.height) >= MIN_SIDE) {
    // ORB applies the keypoint limit itself, so it needs the mask.
    const allowed = ignoreMask && {
      ...ignoreMask,
      pixels: ignoreMask.pixels.map((cell) => (cell ? 0 : 255)),
    };
    const mask = allowed ? greyMat(scope, allowed) : own(new cv.Mat());
    detector.detectAndCompute(greyMat(scope, grey), mask, found, packed);
  }
  const all = Array.from(
    { length: found.size() },
    (_, index) => found.get(index) as unknown as OpenCvKeypoint,
  );
  const candidates = all.map((keypoint): Candidate => {
    const [imageX, imageY] = locate(keypoint);
    return { imageX, imageY, response: keypoint.response };
  });
  const unmasked = [...all.keys()].filter((index) =>
    isOutsideMask(
      ignoreMask,
      candidates[index].imageX,
      candidates[index].imageY,
      all[index].size / 2,
    ),
  );
  const scores = selectionScores(
    unmasked.map((index) => candidates[index]),
    grey,
  );
  const kept = topIndices(scores, maxFeatures).map((index) => unmasked[index]);
  return {
    count: kept.length,
    positions: Float64Array.from(kept.flatMap((i) => [candidates[i].imageX, candidates[i].imageY])),
    scales: Float32Array.from(kept, (index) => all[index].size),
    angles: Float32Array.from(kept, (index) => (all[index].angle * Math.PI) / 180),
    descriptors: unpackBits(packed, kept),
    descriptorLength: 8 * packed.cols,
    metric: "hamming",
  };
}

function unpackBits({ data, cols }: Mat, rows: readonly number[]): Uint8Array {
  const bits = new Uint8Array(8 * cols * rows.length);
  let at = 0;
  for (const row of rows) {
    for (let bit = 0; bit < 8 * cols; bit++) {
      bits[at++] = (data[row * cols + (bit >> 3)] >> (bit & 7)) & 1;
    }
  }
  return bits;
}
