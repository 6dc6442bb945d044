import type { Vector } from "./rotation.ts";

/** A pinhole camera with square pixels. Lengths are in pixels of the full-size photo as shown. */
export interface Camera {
  readonly focal: number;
  /** The principal point. */
  readonly centre: readonly [number, number];
  /** Half the photo's diagonal. */
  readonly radius: number;
}

export type Cameras = readonly [Camera, Camera];

/** K, by rows. */
export function cameraMatrix({ focal, centre }: Camera): number[] {
  return [focal, 0, centre[0], 0, focal, centre[1], 0, 0, 1];
}

export function inverseCameraMatrix({ focal, centre }: Camera): number[] {
  return [1 / focal, 0, -centre[0] / focal, 0, 1 / focal, -centre[1] / focal, 0, 0, 1];
}

/**
 * Back-projects a pixel to depth 1, undistorting it by one term of Brown's radial model: x′ = x (1
 * + distortion · r²), with r in half diagonals.
 */
export function rayThrough(camera: Camera, x: number, y: number, distortion = 0): Vector {
  const [u, v] = [x - camera.centre[0], y - camera.centre[1]];
  const scale = (1 + (distortion * (u * u + v * v)) / camera.radius ** 2) / camera.focal;
  return [u * scale, v * scale, 1];
}
