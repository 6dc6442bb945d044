import type { Size } from "../image.ts";

/** Keypoints and their descriptors, as plain arrays that can be posted between threads. */
export interface Keypoints {
  readonly count: number;
  /** `x, y` for each. A location with several dominant orientations gives a keypoint for each. */
  readonly positions: Float64Array;
  /** In pixels. Scales are comparable only within one detector. */
  readonly scales: Float32Array;
  /** In radians, from the x axis towards the y axis. */
  readonly angles: Float32Array;
  /** `descriptorLength` bytes for each. */
  readonly descriptors: Uint8Array;
  readonly descriptorLength: number;
  /**
   * Binary descriptors hold one bit per byte, so their Hamming distance is a sum of squares too.
   */
  readonly metric: "euclidean" | "hamming";
}

export type Descriptors = Pick<Keypoints, "descriptors" | "descriptorLength">;

/** The keypoints of a photo, in its full-size pixels. */
export interface Features extends Keypoints {
  readonly fullSize: Size;
  /** The side of a pixel of the working image, in full-size pixels. */
  readonly pixelSize: number;
}

/** Lowe's ratio d₁ / d₂, from the two sums of squared differences. 0 / 0 counts as a tie. */
export function distanceRatio({ metric }: Keypoints, nearer: number, further: number): number {
  if (further === 0) return 1;
  return metric === "hamming" ? nearer / further : Math.sqrt(nearer / further);
}

/** Tolerances on a keypoint's predicted scale (a factor) and orientation (radians). */
const [MAX_SCALE_ERROR, MAX_ANGLE_ERROR] = [1.6, Math.PI / 6];

/** `scaleError` is observed / predicted, and `angleError` is observed − predicted. */
export function isScaleAndAngleConsistent(scaleError: number, angleError: number): boolean {
  return (
    Math.abs(Math.log(scaleError)) < Math.log(MAX_SCALE_ERROR) &&
    Math.cos(angleError) > Math.cos(MAX_ANGLE_ERROR)
  );
}

/**
 * Maps a coordinate from an axis of `from` pixels to one of `to`, keeping the image's edges fixed.
 */
export function rescaleCoordinate(coordinate: number, from: number, to: number): number {
  return ((coordinate + 0.5) * to) / from - 0.5;
}
