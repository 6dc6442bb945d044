/** A folder that was made for exports. Its files are copies, and not more pairs. */
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { isFile, makeFolder, statOrNull, writing } from "../files/disk.ts";

const MARK = ".pairfit-export";

/** A folder that exists already is the user's, and is not marked. */
export async function makeExportFolder(path: string): Promise<void> {
  if ((await statOrNull(path))?.isDirectory()) return;
  await makeFolder(path);
  await writing(path, () => writeFile(join(path, MARK), ""));
}

export function isExportFolder(path: string): Promise<boolean> {
  return isFile(join(path, MARK));
}
