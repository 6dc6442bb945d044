/**
 * Sampson residuals of a pose, in pixels of the distorted photos (Hartley and Zisserman, sections
 * 4.2.6 and 11.4.3).
 */
import type { Matrix3 } from "../geometry/matrix3.ts";
import type { PointSet } from "../points.ts";
import { backProject, type Cameras, RAY_SIZE } from "./camera.ts";

/**
 * Both ends of each match, as `backProject` writes them. Without their covariances, intrinsics that
 * shrink the rays would seem to fit better.
 */
export type Rays = Float64Array;

const END = RAY_SIZE;
const MATCH = 2 * END;

export function raysOf({ count, coordinates }: PointSet, cameras: Cameras): Rays {
  const rays = new Float64Array(MATCH * count);
  backProject(cameras[0], 0, coordinates, rays);
  backProject(cameras[1], 1, coordinates, rays);
  return rays;
}

/** x₂ᵀ E x₁ over its first-order standard deviation, for each match. */
export function epipolarResiduals(rays: Rays, e: Matrix3): Float64Array {
  const residuals = new Float64Array(rays.length / MATCH);
  for (let row = 0, at = 0; at < rays.length; row++, at += MATCH) {
    const x = rays[at];
    const y = rays[at + 1];
    const u = rays[at + END];
    const v = rays[at + END + 1];
    const a = e[0] * x + e[1] * y + e[2];
    const b = e[3] * x + e[4] * y + e[5];
    const c = e[0] * u + e[3] * v + e[6];
    const d = e[1] * u + e[4] * v + e[7];
    const variance = covariance(rays, at, c, d, c, d) + covariance(rays, at + END, a, b, a, b);
    residuals[row] = (a * u + b * v + e[6] * x + e[7] * y + e[8]) / Math.sqrt(variance) || 0;
  }
  return residuals;
}

/** The transfer error of a homography between rays, whitened: two residuals for each match. */
export function transferResiduals(rays: Rays, h: Matrix3): Float64Array {
  const residuals = new Float64Array((2 * rays.length) / MATCH);
  for (let row = 0, at = 0; at < rays.length; row++, at += MATCH) {
    const x = rays[at];
    const y = rays[at + 1];
    const w = h[6] * x + h[7] * y + h[8];
    const u = (h[0] * x + h[1] * y + h[2]) / w;
    const v = (h[3] * x + h[4] * y + h[5]) / w;
    const ux = (h[0] - u * h[6]) / w;
    const uy = (h[1] - u * h[7]) / w;
    const vx = (h[3] - v * h[6]) / w;
    const vy = (h[4] - v * h[7]) / w;
    const uu = covariance(rays, at, ux, uy, ux, uy) + covariance(rays, at + END, 1, 0, 1, 0);
    const uv = covariance(rays, at, ux, uy, vx, vy) + covariance(rays, at + END, 1, 0, 0, 1);
    const vv = covariance(rays, at, vx, vy, vx, vy) + covariance(rays, at + END, 0, 1, 0, 1);
    const across = u - rays[at + END];
    residuals[2 * row] = across / Math.sqrt(uu) || 0;
    residuals[2 * row + 1] =
      (v - rays[at + END + 1] - (across * uv) / uu) / Math.sqrt(vv - (uv * uv) / uu) || 0;
  }
  return residuals;
}

/** The covariance of a x + b y and c x + d y, for a ray's x and y under one pixel of noise. */
function covariance(rays: Rays, at: number, a: number, b: number, c: number, d: number): number {
  return a * c * rays[at + 2] + (a * d + b * c) * rays[at + 3] + b * d * rays[at + 4];
}
