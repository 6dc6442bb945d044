/** Triangulates matches: for the cheirality test, the 3D view and PLY. */
import { transpose } from "../geometry/matrix3.ts";
import type { PointSet } from "../points.ts";
import type { PairDocument } from "../project/document.ts";
import { type Cameras, RAY_SIZE } from "./camera.ts";
import type { Pose } from "./decompose.ts";
import { raysOf } from "./residuals.ts";
import { cross, dot, plus, scaled, times, type Vector } from "../geometry/rotation.ts";
import type { PoseSolution, SceneMotion } from "./scene.ts";

export type RayPair = readonly [Vector, Vector];

export function rayPairs(matches: PointSet, cameras: Cameras): RayPair[] {
  const rays = raysOf(matches, cameras);
  const end = (at: number): Vector => [rays[RAY_SIZE * at], rays[RAY_SIZE * at + 1], 1];
  return Array.from({ length: matches.count }, (_, row) => [end(2 * row), end(2 * row + 1)]);
}

/**
 * The ρ that minimises ‖x₂ × (R x₁ + ρ t)‖: the inverse depth, in baselines. Null if the point is
 * behind either camera, or the pose has no baseline.
 */
export function inverseDepth(
  { rotation, direction }: Pose,
  [first, second]: RayPair,
): number | null {
  if (!direction) return null;
  const rotated = times(rotation, first);
  const across = cross(second, direction);
  const inverse = dot(cross(rotated, second), across) / dot(across, across);
  return inverse > 0 && plus(rotated, direction, inverse)[2] > 0 ? inverse : null;
}

export interface Cloud {
  /** The triangulated rows: inliers in front of both cameras, and not at infinity. */
  readonly rows: Int32Array;
  /** x, y and z of each, in the first camera's frame. The unit is its own structure's baseline. */
  readonly positions: Float32Array;
}

/** In baselines. Farther out the parallax is a pixel or two, and the depth is noise. */
const MAX_DEPTH = 1000;

export function cloudOf(
  { points, labels }: Pick<PairDocument, "points" | "labels">,
  { adjusted, motions }: SceneMotion,
): Cloud {
  const poses = new Map(motions.map(({ label, motion }) => [label, motion]));
  const rows = new Int32Array(points.count);
  const positions = new Float32Array(3 * points.count);
  let count = 0;
  for (const [row, pair] of (adjusted ? rayPairs(points, adjusted) : []).entries()) {
    const pose = poses.get(labels[row]);
    const inverse = (pose && inverseDepth(pose, pair)) ?? 0;
    if (inverse * MAX_DEPTH < 1) continue;
    positions.set(scaled(pair[0], 1 / inverse), 3 * count);
    rows[count++] = row;
  }
  return { rows: rows.slice(0, count), positions: positions.slice(0, 3 * count) };
}

/** −Rᵀ t: the second camera's centre in the first one's frame, if the structure is stationary. */
export function secondCameraCentre({ rotation, direction }: PoseSolution): Vector {
  return scaled(times(transpose(rotation), direction ?? [0, 0, 0]), -1);
}

/** The structures' labels for each rigid body with parallax. Each body has its own scale. */
export function bodiesInDepth({ motions }: SceneMotion): number[][] {
  return motions.flatMap(({ label, motion: { direction, sharedWith = [] } }) =>
    direction && !(sharedWith[0] < label) ? [[label, ...sharedWith]] : [],
  );
}

export const NO_COMMON_SCALE =
  "Separate objects have no common scale: each is shown as if the camera had moved one unit relative to it.";
