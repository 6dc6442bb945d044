/** The camera's model: from a pixel to its ray. */
import type { View } from "../geometry/views.ts";
import { scaled, type Vector } from "../geometry/rotation.ts";

/** A ray at the angle θ lands f · tan θ from the centre of a pinhole, and f · θ of a fisheye. */
export const PROJECTIONS = ["pinhole", "fisheye"] as const;

export type Projection = (typeof PROJECTIONS)[number];

/** Lengths are in pixels of the full-size photo as shown. */
export interface Camera {
  /** Along y. Along x it is `focal / pixelAspect`. */
  readonly focal: number;
  /** A pixel's width over its height. */
  readonly pixelAspect: number;
  /** The principal point. */
  readonly centre: readonly [number, number];
  /** Half the photo's diagonal. */
  readonly radius: number;
  readonly projection: Projection;
  /** Brown's model: to undistort, scale r, in half diagonals, by 1 + distortion · r² + quartic · r⁴. */
  readonly distortion: number;
  readonly quartic: number;
  /** The axis along which the sensor is read: that of the photo's shorter side. */
  readonly readoutAxis: 0 | 1;
  /** Of a rolling shutter: the rotation vector, in radians, for each half diagonal of the readout. */
  readonly shutter: Vector;
}

export type Cameras = readonly [Camera, Camera];

/** K, by rows. */
export function cameraMatrix({ focal, pixelAspect, centre }: Camera): number[] {
  return [focal / pixelAspect, 0, centre[0], 0, focal, centre[1], 0, 0, 1];
}

export function inverseCameraMatrix({ focal, pixelAspect, centre }: Camera): number[] {
  const [x, y] = [pixelAspect / focal, 1 / focal];
  return [x, 0, -centre[0] * x, 0, y, -centre[1] * y, 0, 0, 1];
}

/** A ray's x and y at depth 1, then xx, xy and yy of their covariance under one pixel of noise. */
export const RAY_SIZE = 5;

/**
 * Writes the rays of one view's pixels.
 *
 * @param coordinates x₁, y₁, x₂, y₂ of each match.
 * @param rays Both ends of each match in turn.
 */
export function backProject(
  camera: Camera,
  view: View,
  coordinates: Float64Array,
  rays: Float64Array,
): void {
  const { focal, pixelAspect, centre, radius, distortion, quartic, readoutAxis } = camera;
  const isFisheye = camera.projection === "fisheye";
  const [pitch, yaw, roll] = scaled(camera.shutter, 1 / radius);
  const [perFocal, k1, k2] = [1 / focal, distortion / radius ** 2, quartic / radius ** 4];
  for (let end = view; 2 * end < coordinates.length; end += 2) {
    const u = (coordinates[2 * end] - centre[0]) * pixelAspect;
    const v = coordinates[2 * end + 1] - centre[1];
    const square = u * u + v * v + Number.EPSILON;
    // The ray's distance from the axis over the pixel's, and its derivative by the pixel's.
    let scale = (1 + (k1 + k2 * square) * square) * perFocal;
    let slope = (1 + (3 * k1 + 5 * k2 * square) * square) * perFocal;
    if (isFisheye) {
      const distance = Math.sqrt(square);
      const tangent = Math.tan(scale * distance);
      scale = tangent / distance;
      slope *= 1 + tangent * tangent;
    }
    const x = scale * u;
    const y = scale * v;
    // The flow of the shutter's rotation, for each pixel of the readout.
    const flowX = yaw * (1 + x * x) - pitch * x * y - roll * y;
    const flowY = yaw * x * y - pitch * (1 + y * y) + roll * x;
    const time = readoutAxis === 0 ? u : v;
    const radial = (slope - scale) / square;
    const xu = (scale + radial * u * u + (1 - readoutAxis) * flowX) * pixelAspect;
    const yu = (radial * u * v + (1 - readoutAxis) * flowY) * pixelAspect;
    const xv = radial * u * v + readoutAxis * flowX;
    const yv = scale + radial * v * v + readoutAxis * flowY;
    const at = RAY_SIZE * end;
    rays[at] = x + time * flowX;
    rays[at + 1] = y + time * flowY;
    rays[at + 2] = xu * xu + xv * xv;
    rays[at + 3] = xu * yu + xv * yv;
    rays[at + 4] = yu * yu + yv * yv;
  }
}

/** Back-projects a pixel to depth 1. */
export function rayThrough(camera: Camera, x: number, y: number): Vector {
  const ray = new Float64Array(RAY_SIZE);
  backProject(camera, 0, Float64Array.of(x, y), ray);
  return [ray[0], ray[1], 1];
}
