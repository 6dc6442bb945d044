/** Where the exports of many pairs go. Their files are copies, which a scan must not take for pairs. */
import { writeFile } from "node:fs/promises";
import { join, posix } from "node:path";
import { formatFor } from "../../../core/formats/formats.ts";
import { isFile, makeFolder, statOrNull, writing } from "../files/disk.ts";

export const EXPORT_MARK = ".pairfit-export";

/** A folder that exists already is the user's, and is not marked. */
export async function makeExportFolder(path: string): Promise<void> {
  if ((await statOrNull(path))?.isDirectory()) return;
  await makeFolder(path);
  await writing(path, () => writeFile(join(path, EXPORT_MARK), ""));
}

export function isExportFolder(path: string): Promise<boolean> {
  return isFile(join(path, EXPORT_MARK));
}

/**
 * A COLMAP export names files after its photos, so pairs that share a folder would write over each
 * other's. Each gets a folder of its own, with this ending.
 */
export const COLMAP_FOLDER_ENDING = "-colmap";

/** The one COLMAP database of a folder's pairs. */
export const DATABASE_NAME = "database.db";

/** Where the export of one pair among many goes, from their common folder, with forward slashes. */
export function exportNameOf(title: string, format: string): string {
  const name = title + formatFor("", format).extensions[0];
  return format === "colmap" ? `${title}${COLMAP_FOLDER_ENDING}/${posix.basename(name)}` : name;
}
