import { sampleLabelled } from "../project/rows.ts";
import { type PointSet, selectRows } from "../points.ts";
import type { Scene } from "./scene.ts";
import { FINAL_ROWS } from "./tuning.ts";

/** An even sample of a structure's rows, if they are many. */
export function rowsForPose(labels: Int32Array, label: number): Int32Array {
  return sampleLabelled(labels, label, FINAL_ROWS);
}

/** A scene with the same motion and only the rows that decide it, and so small enough to send after any edit. */
export function thinScene(scene: Scene): Scene {
  const { model, points, labels, structures, photos, focal, principalPoints } = scene;
  const inliers = structures.flatMap(({ label }) => [...rowsForPose(labels, label)]);
  const rows = [...inliers, ...outermostRows(points)];
  return {
    model,
    structures,
    photos,
    focal,
    principalPoints,
    points: selectRows(points, rows),
    labels: Int32Array.from(rows, (row, at) => (at < inliers.length ? labels[row] : 0)),
  };
}

/** Without photos, these give the frame. */
function outermostRows({ count, coordinates }: PointSet): number[] {
  if (count === 0) return [];
  return [0, 1, 2, 3].flatMap((axis) => {
    let [low, high] = [0, 0];
    for (let row = 1; row < count; row++) {
      if (coordinates[4 * row + axis] < coordinates[4 * low + axis]) low = row;
      if (coordinates[4 * row + axis] > coordinates[4 * high + axis]) high = row;
    }
    return [low, high];
  });
}
