import { posix } from "node:path";
import { formatFor } from "../../../core/formats/formats.ts";

/**
 * A COLMAP export names files after its photos, so pairs that share a folder would write over each
 * other's. Each gets a folder of its own, with this ending.
 */
export const COLMAP_FOLDER_ENDING = "-colmap";

/** Where the export of one pair among many goes, from their common folder, with forward slashes. */
export function exportNameOf(title: string, format: string): string {
  const name = title + formatFor("", format).extensions[0];
  return format === "colmap" ? `${title}${COLMAP_FOLDER_ENDING}/${posix.basename(name)}` : name;
}
