import type { MaskOutline } from "../../../core/project/paint-paths.ts";
import { polygonsOf } from "../../../core/masks/polygons.ts";
import { type Both, forBoth } from "../../storage/pairs/pair.ts";
import { masks } from "./mask-task.ts";

/** The masks as the window draws them: a few kilobytes, where their cells would be megabytes. */
export async function maskOutlines(
  input: Parameters<typeof masks>[0],
): Promise<Both<MaskOutline[]>> {
  const both = await masks(input);
  return forBoth((view) =>
    input.scene.structures
      .map(({ label }) => ({
        label,
        rings: polygonsOf(both[view], label, input.photos[view]).flat(),
      }))
      .filter(({ rings }) => rings.length > 0),
  );
}
