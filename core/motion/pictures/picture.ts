/** A photo seen through a homography, and the geometry that all such pictures share. */
import type { View } from "../../geometry/views.ts";
import type { Matrix3 } from "../../geometry/matrix3.ts";
import type { Size } from "../../image.ts";
import { MAX_PHOTO_PIXELS } from "../../limits.ts";
import { times, type Vector } from "../rotation.ts";

export interface Picture extends Size {
  readonly view: View;
  /** From the photo's pixels to the picture's, by rows. What is in sight maps to a positive third coordinate. */
  readonly matrix: readonly number[];
}

export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Perspective may stretch a photo without end. A picture is shrunk to so many times its pixels. */
const MOST_GROWTH = 3;
/** The longest side that JPEG allows. */
const LONGEST_SIDE = 65_000;

export function cornersOf({ width, height }: Size): Vector[] {
  return [0, height - 1].flatMap((y) => [0, width - 1].map((x): Vector => [x, y, 1]));
}

/** Round the places to which a homography takes these points. */
export function boxAround(matrix: Matrix3, points: readonly Vector[]): Box {
  const places = points.map((point) => times(matrix, point));
  const [xs, ys] = [0, 1].map((axis) => places.map((place) => place[axis] / place[2]));
  return {
    left: Math.min(...xs),
    top: Math.min(...ys),
    right: Math.max(...xs),
    bottom: Math.max(...ys),
  };
}

/** The factor, at most 1, that keeps a picture of this size in proportion to its photo. */
export function shrinkFor({ width, height }: Size, photo: Size): number {
  const most = Math.min(MAX_PHOTO_PIXELS, MOST_GROWTH * photo.width * photo.height);
  return Math.min(1, Math.sqrt(most / (width * height)), LONGEST_SIDE / Math.max(width, height));
}

/** Puts a box's corner at the origin, and scales about it. */
export function framing({ left, top }: Pick<Box, "left" | "top">, scale: number): number[] {
  return [scale, 0, -scale * left, 0, scale, -scale * top, 0, 0, 1];
}

export function scaledSize({ width, height }: Size, scale: number): Size {
  return { width: Math.round(scale * width) + 1, height: Math.round(scale * height) + 1 };
}
