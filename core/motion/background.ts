/** Which structure is the still scene. It needs no camera. */
import { type Scene, rowsForPose } from "./scene.ts";
import { camerasOf } from "./calibration.ts";

/** The side of a cell, in half diagonals: about 16 by 11 cells to a photo. */
const CELL = 0.1;

/**
 * The still scene is the rigid body whose matches occupy the most cells of the first photo. A count
 * of matches would choose a textured object, and their extent a time stamp and a logo in opposite
 * corners.
 *
 * @param bodies The labels of each rigid body's structures.
 */
export function backgroundAmong(
  scene: Scene,
  bodies: readonly (readonly number[])[],
): readonly number[] | undefined {
  const { coordinates } = scene.points;
  const side = CELL * camerasOf(scene, [1, 1])[0].radius;
  const areas = bodies.map((labels) => {
    const rows = labels.flatMap((label) => [...rowsForPose(scene.labels, label)]);
    return new Set(
      rows.map(
        (row) =>
          `${Math.floor(coordinates[4 * row] / side)},${Math.floor(coordinates[4 * row + 1] / side)}`,
      ),
    ).size;
  });
  return bodies[areas.indexOf(Math.max(...areas))];
}

/** The still scene's label in a fit of objects. */
export function backgroundObject(scene: Scene): number | undefined {
  if (scene.model !== "fundamental") return undefined;
  const objects = scene.structures.filter(({ fitted }) => fitted).map(({ label }) => [label]);
  return backgroundAmong(scene, objects)?.[0];
}
