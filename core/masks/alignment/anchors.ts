import type { View } from "../../geometry/views.ts";
import type { MaskScene } from "../mask.ts";
import { cellAt, OFF_PHOTO, type Sheet, toCells } from "../photo/sheet.ts";

/** One match of a structure for each superpixel that has any. */
export interface Anchors {
  readonly superpixels: number[];
  /** In cells: x and y here, and x and y in the other photo. */
  readonly matches: number[];
}

/** Those of each structure in turn. A match with an end off its photo is none. */
export function anchorsOf(scene: MaskScene, sheets: readonly Sheet[], view: View): Anchors[] {
  const { coordinates } = scene.points;
  const [sheet, other] = [sheets[view], sheets[1 - view]];
  const [here, there] = [sheet, other].map(toCells);
  const found = new Map(
    scene.structures.map(({ label }) => [label, new Map<number, number[]>()] as const),
  );
  scene.labels.forEach((label, row) => {
    const x = here[0] * coordinates[4 * row + 2 * view] + here[2];
    const y = here[4] * coordinates[4 * row + 2 * view + 1] + here[5];
    const u = there[0] * coordinates[4 * row + 2 - 2 * view] + there[2];
    const v = there[4] * coordinates[4 * row + 3 - 2 * view] + there[5];
    const cell = cellAt(sheet, x, y);
    if (cell === OFF_PHOTO || cellAt(other, u, v) === OFF_PHOTO) return;
    const [known, s] = [found.get(label), sheet.superpixels.owners[cell]];
    if (known && !known.has(s)) known.set(s, [x, y, u, v]);
  });
  return [...found.values()].map((known) => ({
    superpixels: [...known.keys()],
    matches: [...known.values()].flat(),
  }));
}
