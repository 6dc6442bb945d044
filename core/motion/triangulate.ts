/** Triangulates matches: for the cheirality test, the 3D view and PLY. */
import { transpose } from "../geometry/matrix3.ts";
import type { PointSet } from "../points.ts";
import type { PairDocument } from "../project/document.ts";
import { type Cameras, rayThrough } from "./camera.ts";
import type { Pose } from "./decompose.ts";
import { cross, dot, plus, scaled, times, type Vector } from "./rotation.ts";
import type { PoseSolution, SceneMotion } from "./scene.ts";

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
  for (let row = 0; adjusted && row < points.count; row++) {
    const pose = poses.get(labels[row]);
    if (!pose) continue;
    const { cameras, distortion } = adjusted;
    const at = points.coordinates;
    const first = rayThrough(cameras[0], at[4 * row], at[4 * row + 1], distortion);
    const second = rayThrough(cameras[1], at[4 * row + 2], at[4 * row + 3], distortion);
    const inverse = inverseDepth(pose, [first, second]) ?? 0;
    if (inverse * MAX_DEPTH < 1) continue;
    positions.set(scaled(first, 1 / inverse), 3 * count);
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
