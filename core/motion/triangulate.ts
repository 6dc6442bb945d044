import type { PointSet } from "../points.ts";
import { type Cameras, rayThrough } from "./camera.ts";
import type { Pose } from "./decompose.ts";
import { cross, dot, plus, times, type Vector } from "./rotation.ts";

export type RayPair = readonly [Vector, Vector];

export function rayPairs(
  { count, coordinates }: PointSet,
  cameras: Cameras,
  distortion = 0,
): RayPair[] {
  const end = (at: number, view: number): Vector =>
    rayThrough(cameras[view], coordinates[at], coordinates[at + 1], distortion);
  return Array.from({ length: count }, (_, row) => [end(4 * row, 0), end(4 * row + 2, 1)]);
}

/**
 * One over the depth, in baselines, at which the first ray comes nearest to the second. Null if that
 * is behind either camera, or if the pose has no baseline.
 */
export function inverseDepth(
  { rotation, direction }: Pose,
  [first, second]: RayPair,
): number | null {
  if (!direction) return null;
  const turned = times(rotation, first);
  const across = cross(second, direction);
  const inverse = dot(cross(turned, second), across) / dot(across, across);
  return inverse > 0 && plus(turned, direction, inverse)[2] > 0 ? inverse : null;
}
