/** What all detectors share: their interface, the ignore mask, and the selection of keypoints. */
import { cellsOf, type PhotoArea } from "../geometry/painting.ts";
import type { Image, Size } from "../image.ts";
import { selectInPlace } from "../order-statistics.ts";
import type { Keypoints } from "./features.ts";
import type { OpenCvScope } from "./opencv.ts";
import type { MatchSettings } from "./settings.ts";

export interface Detector {
  /** The largest image that it processes in bounded memory, whatever the settings ask. */
  readonly maxPixels: number;
  /** The keypoints of a grey image, in that image's pixels. */
  detect(
    scope: OpenCvScope,
    grey: Image,
    settings: MatchSettings,
    ignoreMask: IgnoreMask,
  ): Keypoints;
}

/**
 * Non-zero at the pixels of the working image where no keypoint may lie. Null if there are none.
 */
export type IgnoreMask = Image | null;

export function ignoreMaskOf(ignored: PhotoArea | null, { width, height }: Size): IgnoreMask {
  return ignored && { width, height, channels: 1, pixels: cellsOf(ignored, { width, height }) };
}

/** The centre of the unit disc, and eight points on its circumference. */
const DISC_SAMPLES = [
  [0, 0],
  ...Array.from({ length: 8 }, (_, k) => [
    Math.cos((k * Math.PI) / 4),
    Math.sin((k * Math.PI) / 4),
  ]),
];

/**
 * Tests a keypoint's support region: one centred just beside a time stamp still describes the
 * stamp.
 */
export function isOutsideMask(
  ignoreMask: IgnoreMask,
  x: number,
  y: number,
  radius: number,
): boolean {
  if (!ignoreMask) return true;
  const { width, height, pixels } = ignoreMask;
  const nearest = (at: number, side: number): number =>
    Math.min(Math.max(Math.round(at), 0), side - 1);
  return DISC_SAMPLES.every(
    ([dx, dy]) =>
      !pixels[nearest(y + radius * dy, height) * width + nearest(x + radius * dx, width)],
  );
}

/** Keypoints are bucketed in a grid of this many tiles a side. */
const TILES = 16;

/**
 * At 0 a textured background takes the whole keypoint budget from a plain object; at large values
 * noise in the sky does.
 */
const RANK_EXPONENT = 0.5;

export interface Candidate {
  /** In pixels of the image. */
  readonly imageX: number;
  readonly imageY: number;
  readonly response: number;
}

/** score = response / rank^RANK_EXPONENT, with the rank by response in the keypoint's tile. */
export function selectionScores(
  candidates: readonly Candidate[],
  { width, height }: Size,
): Float64Array {
  const tiles = Array.from({ length: TILES * TILES }, (): number[] => []);
  const tileAlong = (at: number, side: number): number => Math.floor((TILES * (at + 0.5)) / side);
  candidates.forEach(({ imageX, imageY }, index) => {
    tiles[TILES * tileAlong(imageY, height) + tileAlong(imageX, width)].push(index);
  });
  const result = Float64Array.from(candidates, ({ response }) => response);
  for (const tile of tiles) {
    tile.sort((a, b) => result[b] - result[a]);
    tile.forEach((index, rank) => (result[index] /= (rank + 1) ** RANK_EXPONENT));
  }
  return result;
}

/** The indices of the `count` highest scores, in ascending order. Ties go to the lower index. */
export function topIndices(scores: ArrayLike<number>, count: number): number[] {
  const all = Array.from({ length: scores.length }, (_, index) => index);
  if (all.length <= count) return all;
  const cutoff = selectInPlace(Float64Array.from(scores), all.length, all.length - count);
  let ties = count - all.filter((index) => scores[index] > cutoff).length;
  return all.filter((index) => scores[index] > cutoff || (scores[index] === cutoff && ties-- > 0));
}
