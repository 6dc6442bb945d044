/** A photo warped by a homography, and the geometry that all such pictures share. */
import type { View } from "../../geometry/views.ts";
import type { Matrix3 } from "../../geometry/matrix3.ts";
import type { Size } from "../../image.ts";
import { MAX_PHOTO_PIXELS } from "../../limits.ts";
import { times, type Vector } from "../../geometry/rotation.ts";

export interface Picture extends Size {
  readonly view: View;
  /**
   * From the photo's pixels to the picture's, by rows. Visible points map to a positive third
   * coordinate.
   */
  readonly matrix: readonly number[];
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/**
 * Perspective can stretch a photo without bound, so a picture is limited to this many times its
 * pixels.
 */
const MAX_AREA_RATIO = 3;
/** The longest side that JPEG allows. */
const MAX_SIDE = 65_000;

export function cornersOf({ width, height }: Size): Vector[] {
  return [0, height - 1].flatMap((y) => [0, width - 1].map((x): Vector => [x, y, 1]));
}

/** The bounding box of the points under a homography. */
export function boxAround(matrix: Matrix3, points: readonly Vector[]): Box {
  const mapped = points.map((point) => times(matrix, point));
  const [xs, ys] = [0, 1].map((axis) => mapped.map((point) => point[axis] / point[2]));
  return {
    left: Math.min(...xs),
    top: Math.min(...ys),
    right: Math.max(...xs),
    bottom: Math.max(...ys),
  };
}

/** The scale factor, at most 1, that keeps a picture of this size within the limits. */
export function downscaleFor({ width, height }: Size, photo: Size): number {
  const maxPixels = Math.min(MAX_PHOTO_PIXELS, MAX_AREA_RATIO * photo.width * photo.height);
  return Math.min(1, Math.sqrt(maxPixels / (width * height)), MAX_SIDE / Math.max(width, height));
}

/** Translates a box's corner to the origin, and then scales. */
export function framing({ left, top }: Pick<Box, "left" | "top">, scale: number): number[] {
  return [scale, 0, -scale * left, 0, scale, -scale * top, 0, 0, 1];
}

export function scaledSize({ width, height }: Size, scale: number): Size {
  return { width: Math.round(scale * width) + 1, height: Math.round(scale * height) + 1 };
}
