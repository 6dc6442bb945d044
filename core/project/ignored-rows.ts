import type { PairDocument } from "./document.ts";
import { cellsOf } from "../geometry/painting.ts";

/** 1 for each match with an end in an ignored area. */
export function ignoredRows({ points, photos, ignored }: PairDocument): Uint8Array {
  const { count, dimension, coordinates } = points;
  const flags = new Uint8Array(count);
  ignored.forEach((area, view) => {
    const photo = photos[view];
    if (!area || !photo || 2 * view >= dimension) return;
    const cells = cellsOf(area);
    for (let row = 0, at = 2 * view; row < count; row++, at += dimension) {
      const x = Math.floor(((coordinates[at] + 0.5) * area.width) / photo.width);
      const y = Math.floor(((coordinates[at + 1] + 0.5) * area.height) / photo.height);
      if (x >= 0 && x < area.width && cells[y * area.width + x]) flags[row] = 1;
    }
  });
  return flags;
}
