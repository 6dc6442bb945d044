/** The matches as points in space, for the 3D view and for PLY. */
import type { PairDocument } from "../project/document.ts";
import { transpose } from "../geometry/matrix3.ts";
import { rayThrough } from "./camera.ts";
import { scaled, times, type Vector } from "./rotation.ts";
import type { Reading, SceneMotion } from "./scene.ts";
import { inverseDepth } from "./triangulate.ts";

export interface Cloud {
  /** The rows that have a place: inliers that lie ahead of both cameras, and not at infinity. */
  readonly rows: Int32Array;
  /** x, y and z of each, in the first camera's frame. The unit is its own structure's baseline. */
  readonly positions: Float32Array;
}

/** In baselines. Farther out the parallax is a pixel or two, and the depth is noise. */
const FARTHEST = 1000;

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
    if (inverse * FARTHEST < 1) continue;
    positions.set(scaled(first, 1 / inverse), 3 * count);
    rows[count++] = row;
  }
  return { rows: rows.slice(0, count), positions: positions.slice(0, 3 * count) };
}

/** Where the second camera stands in the first one's frame, if the structure is taken to stand still. */
export function secondCentre({ rotation, direction }: Reading): Vector {
  return scaled(times(transpose(rotation), direction ?? [0, 0, 0]), -1);
}

/** For each body that has depth, its structures' labels. Each body has a scale of its own. */
export function bodiesInDepth({ motions }: SceneMotion): number[][] {
  return motions.flatMap(({ label, motion: { direction, sharedWith = [] } }) =>
    direction && !(sharedWith[0] < label) ? [[label, ...sharedWith]] : [],
  );
}

export const NO_COMMON_SCALE =
  "Separate objects have no common scale: each is shown as if the camera had moved one unit against it.";
