/** Which structure is the still scene. It needs no camera. */
import { camerasOf } from "./calibration.ts";
import { rowsForPose, type Scene } from "./scene.ts";

/** The side of a cell, in half diagonals: about 16 by 11 cells to a photo. */
const CELL = 0.1;
/** A cell counts in full from this many matches on. Mismatches lie scattered, one to a cell. */
const FULL_CELL = 2;
/** Fewer matches beside an overlay's are mismatches. */
const MIN_COUNT = 4;
/**
 * Time stamps, logos and bonnets lie within this share of the top or bottom edge, and move by less
 * than this many half diagonals.
 */
const OVERLAY = { margin: 0.25, displacement: 0.003 };

/**
 * The still scene is the rigid body whose matches occupy the most cells of the first photo. A count
 * of matches would choose a textured object, and their extent two logos in opposite corners.
 *
 * @param bodies The labels of each rigid body's structures.
 * @returns Undefined if there is nothing but an overlay.
 */
export function backgroundAmong(
  scene: Scene,
  bodies: readonly (readonly number[])[],
): readonly number[] | undefined {
  const [{ centre, radius }] = camerasOf({ ...scene, principalPoints: null }, [1, 1]);
  const areaOf = (labels: readonly number[]): number => {
    const counts = new Map<string, number>();
    for (const row of labels.flatMap((label) => [...rowsForPose(scene.labels, label)])) {
      const [x, y, u, v] = scene.points.coordinates.subarray(4 * row, 4 * row + 4);
      const isOverlay =
        Math.abs(y / centre[1] - 1) > 1 - 2 * OVERLAY.margin &&
        Math.hypot(u - x, v - y) < OVERLAY.displacement * radius;
      if (isOverlay) continue;
      const cell = [x, y].map((value) => Math.floor(value / (CELL * radius))).join();
      counts.set(cell, Math.min(FULL_CELL, (counts.get(cell) ?? 0) + 1));
    }
    return [...counts.values()].reduce((sum, count) => sum + count, 0);
  };
  const areas = bodies.map(areaOf);
  return bodies[areas.indexOf(Math.max(MIN_COUNT, ...areas))];
}

/** The still scene's label in a fit of objects. */
export function backgroundObject(scene: Scene): number | undefined {
  if (scene.model !== "fundamental") return undefined;
  const objects = scene.structures.filter(({ fitted }) => fitted).map(({ label }) => [label]);
  return backgroundAmong(scene, objects)?.[0];
}
