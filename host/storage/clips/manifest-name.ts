import { basename, dirname, join } from "node:path";
import { MANIFEST_NAME } from "../../../core/clip/editing/project.ts";
import { isFile } from "../files/disk.ts";

/** The project that a path is, or whose manifest it is; null for anything else. */
export async function clipProjectAt(path: string): Promise<string | null> {
  const folder = basename(path) === MANIFEST_NAME ? dirname(path) : path;
  return (await isFile(join(folder, MANIFEST_NAME))) ? folder : null;
}
