import type { Size } from "../../../core/image.ts";
import type { Vector } from "../space.ts";

export type Pixel = readonly [number, number];

/** A camera with its principal point at the centre, and one term of radial distortion. */
export interface Lens extends Size {
  /** In pixels. */
  readonly focalLength: number;
  /** The share by which a corner's distance from the centre grows. Barrel distortion is negative. */
  readonly distortion?: number;
}

/** Fixed-point steps that undo the distortion. At a few per cent, each gains about a digit. */
const UNDISTORT_STEPS = 6;

/** Where a point ahead of the camera appears. */
export function pixelOf(lens: Lens, [x, y, z]: Vector): Pixel {
  const scale = (lens.focalLength * stretch(lens, x / z, y / z)) / z;
  return [lens.width / 2 + scale * x, lens.height / 2 + scale * y];
}

/** The point at depth 1 that appears at this pixel. */
export function rayThrough(lens: Lens, pixel: Pixel): Vector {
  const x = (pixel[0] - lens.width / 2) / lens.focalLength;
  const y = (pixel[1] - lens.height / 2) / lens.focalLength;
  let factor = 1;
  for (let step = 0; step < UNDISTORT_STEPS; step++) factor = stretch(lens, x / factor, y / factor);
  return [x / factor, y / factor, 1];
}

export function isInPicture({ width, height }: Size, [x, y]: Pixel): boolean {
  return x >= 0 && y >= 0 && x < width && y < height;
}

function stretch(
  { width, height, focalLength, distortion = 0 }: Lens,
  x: number,
  y: number,
): number {
  const cornerSquared = (width * width + height * height) / (2 * focalLength) ** 2;
  return 1 + (distortion * (x * x + y * y)) / cornerSquared;
}
