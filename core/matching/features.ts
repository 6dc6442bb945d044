import type { Size } from "../image.ts";

/** Keypoints and their descriptors, as plain arrays that can be posted between threads. */
export interface Keypoints {
  readonly count: number;
  /** `x, y` for each. A spot with several strong directions is a keypoint for each of them. */
  readonly positions: Float64Array;
  /** How large each is, in pixels. Only the ratios between those of one detector mean anything. */
  readonly scales: Float32Array;
  /** In radians, from the x axis towards the y axis. */
  readonly angles: Float32Array;
  /** `descriptorLength` bytes for each. */
  readonly descriptors: Uint8Array;
  readonly descriptorLength: number;
  /** Hamming descriptors have a byte for each bit, so their distance is the sum of squares too. */
  readonly metric: "euclidean" | "hamming";
}

export type Descriptors = Pick<Keypoints, "descriptors" | "descriptorLength">;

/** The keypoints of a photo, in its full-size pixels. */
export interface Features extends Keypoints {
  readonly fullSize: Size;
  /** The side of a pixel of the image that was searched, in full-size pixels. */
  readonly pixelSize: number;
}

/** The ratio of two descriptor distances, from their sums of squares. Two zeros count as a tie. */
export function distanceRatio({ metric }: Keypoints, nearer: number, further: number): number {
  if (further === 0) return 1;
  return metric === "hamming" ? nearer / further : Math.sqrt(nearer / further);
}

/** How far a keypoint's size and angle may be from what a model expects: a factor, radians. */
const [MOST_SIZE_ERROR, MOST_ANGLE_ERROR] = [1.6, Math.PI / 6];

/** Whether a keypoint that is off by this factor and this angle may still be the expected one. */
export function isAsExpected(sizeError: number, angleError: number): boolean {
  return (
    Math.abs(Math.log(sizeError)) < Math.log(MOST_SIZE_ERROR) &&
    Math.cos(angleError) > Math.cos(MOST_ANGLE_ERROR)
  );
}

/** Where a pixel centre lies once its row or column is stretched from `from` pixels to `to`. */
export function restretch(coordinate: number, from: number, to: number): number {
  return ((coordinate + 0.5) * to) / from - 0.5;
}
