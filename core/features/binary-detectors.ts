/** The two detectors that opencv.js has whole. Both give binary descriptors. */
import type { OpenCV } from "@opencvjs/web";
import type { Detector } from "./detector.ts";
import { restretch, type Keypoints } from "./features.ts";
import type { Mat, OpenCvScope } from "./opencv.ts";
import { indicesOfBest, merits, type Candidate } from "./strongest.ts";

/** Neither detector's patch fits into a smaller image, and OpenCV throws on the smallest. */
const SHORTEST_SIDE = 32;

/** A third of OpenCV's default, which finds too little on plain objects. */
const AKAZE_THRESHOLD = 0.0003;

/** From one level of ORB's pyramid to the next: OpenCV's default. */
const ORB_LEVEL_SCALE = 1.2;

/** The typings call it a point. */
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
  mostPixels: 5_000_000,
  detect(scope, grey, { maxFeatures }) {
    // The typings lack AKAZE, which has ORB's methods and this one.
    const { AKAZE: Akaze } = scope.cv as unknown as {
      AKAZE: new () => OpenCV.ORB & { setThreshold(threshold: number): void };
    };
    const detector = scope.own(new Akaze());
    detector.setThreshold(AKAZE_THRESHOLD);
    return detectWith(scope, grey, { detector, maxFeatures, locate: ({ pt }) => [pt.x, pt.y] });
  },
};

/** Rublee, Rabaud, Konolige and Bradski, ICCV 2011. */
export const ORB: Detector = {
  mostPixels: 16_000_000,
  detect(scope, grey, { maxFeatures }) {
    const detector = scope.own(new scope.cv.ORB(maxFeatures, ORB_LEVEL_SCALE));
    // OpenCV scales a level's pixels about the wrong origin, which shifts coarse ones by over 1 px.
    const locate: Locate = ({ pt, octave }) => {
      const scale = ORB_LEVEL_SCALE ** octave;
      return [
        restretch(pt.x / scale, Math.round(grey.cols / scale), grey.cols),
        restretch(pt.y / scale, Math.round(grey.rows / scale), grey.rows),
      ];
    };
    return detectWith(scope, grey, { detector, maxFeatures, locate });
  },
};

function detectWith(
  { cv, own }: OpenCvScope,
  grey: Mat,
  { detector, maxFeatures, locate }: { detector: OpenCV.ORB; maxFeatures: number; locate: Locate },
): Keypoints {
  const [found, packed] = [own(new cv.KeyPointVector()), own(new cv.Mat())];
  if (Math.min(grey.cols, grey.rows) >= SHORTEST_SIDE) {
    detector.detectAndCompute(grey, own(new cv.Mat()), found, packed);
  }
  const all = Array.from(
    { length: found.size() },
    (_, index) => found.get(index) as unknown as OpenCvKeypoint,
  );
  const candidates = all.map((keypoint): Candidate => {
    const [imageX, imageY] = locate(keypoint);
    return { imageX, imageY, strength: keypoint.response };
  });
  const size = { width: grey.cols, height: grey.rows };
  const kept = indicesOfBest(merits(candidates, size), maxFeatures);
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
