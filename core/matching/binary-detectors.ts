/** The two detectors that opencv.js has whole. Both give binary descriptors. */
import type { OpenCV } from "@opencvjs/web";
import type { Image } from "../image.ts";
import { isClearOf, type BlindArea } from "./blind-area.ts";
import type { Detector } from "./detector.ts";
import { restretch, type Keypoints } from "./features.ts";
import { greyMat, type Mat, type OpenCvScope } from "./opencv.ts";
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
  detect(scope, grey, { maxFeatures }, blind) {
    // The typings lack AKAZE, which has ORB's methods and this one.
    const { AKAZE: Akaze } = scope.cv as unknown as {
      AKAZE: new () => OpenCV.ORB & { setThreshold(threshold: number): void };
    };
    const detector = scope.own(new Akaze());
    detector.setThreshold(AKAZE_THRESHOLD);
    return detectWith(scope, grey, {
      detector,
      maxFeatures,
      blind,
      locate: ({ pt }) => [pt.x, pt.y],
    });
  },
};

/** Rublee, Rabaud, Konolige and Bradski, ICCV 2011. */
export const ORB: Detector = {
  mostPixels: 16_000_000,
  detect(scope, grey, { maxFeatures }, blind) {
    const detector = scope.own(new scope.cv.ORB(maxFeatures, ORB_LEVEL_SCALE));
    // OpenCV scales a level's pixels about the wrong origin, which shifts coarse ones by over 1 px.
    const locate: Locate = ({ pt, octave }) => {
      const scale = ORB_LEVEL_SCALE ** octave;
      return [
        restretch(pt.x / scale, Math.round(grey.width / scale), grey.width),
        restretch(pt.y / scale, Math.round(grey.height / scale), grey.height),
      ];
    };
    return detectWith(scope, grey, { detector, maxFeatures, blind, locate });
  },
};

function detectWith(
  scope: OpenCvScope,
  grey: Image,
  search: { detector: OpenCV.ORB; maxFeatures: number; blind: BlindArea; locate: Locate },
): Keypoints {
  const { cv, own } = scope;
  const { detector, maxFeatures, blind, locate } = search;
  const [found, packed] = [own(new cv.KeyPointVector()), own(new cv.Mat())];
  if (Math.min(grey.width, grey.height) >= SHORTEST_SIDE) {
    // ORB keeps to its budget by itself, so it must know where not to spend it.
    const open = blind && { ...blind, pixels: blind.pixels.map((cell) => (cell ? 0 : 255)) };
    const mask = open ? greyMat(scope, open) : own(new cv.Mat());
    detector.detectAndCompute(greyMat(scope, grey), mask, found, packed);
  }
  const all = Array.from(
    { length: found.size() },
    (_, index) => found.get(index) as unknown as OpenCvKeypoint,
  );
  const candidates = all.map((keypoint): Candidate => {
    const [imageX, imageY] = locate(keypoint);
    return { imageX, imageY, strength: keypoint.response };
  });
  const clear = [...all.keys()].filter((index) =>
    isClearOf(blind, candidates[index].imageX, candidates[index].imageY, all[index].size / 2),
  );
  const clearMerits = merits(
    clear.map((index) => candidates[index]),
    grey,
  );
  const kept = indicesOfBest(clearMerits, maxFeatures).map((index) => clear[index]);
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
