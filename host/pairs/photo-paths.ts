import { readdir } from "node:fs/promises";
import { isAbsolute, join, resolve } from "node:path";
import { isFile } from "../files/disk.ts";

/** Where COLMAP and most data sets keep their photos, seen from the data file. */
const PHOTO_FOLDERS = ["", "images", "../images"];

/** Where the path, which may come from another system, leads if it is taken at its word. */
export function literalPath(folder: string, written: string): string {
  return resolve(folder, written.replaceAll("\\", "/"));
}

/**
 * The files that a path in a data file may mean, the likeliest first: the path itself, then ever
 * shorter ends of it, for photos that have moved with the file. Letter case may differ, as it may
 * on Windows.
 */
export async function* filesMeantBy(folder: string, written: string): AsyncGenerator<string> {
  const parts = written.split(/[\\/]/).filter(Boolean);
  // Merely looking at a network path makes Windows log in to the machine that it names.
  const onNetwork = /^[\\/]{2}/.test(written);
  if (isAbsolute(written) && !onNetwork && (await isFile(written))) yield resolve(written);

  for (const photoFolder of PHOTO_FOLDERS) {
    for (let start = 0; start < parts.length; start++) {
      const found = await findInAnyCase(join(folder, photoFolder), parts.slice(start));
      if (found !== null && (await isFile(found))) yield found;
    }
  }
}

async function findInAnyCase(folder: string, parts: string[]): Promise<string | null> {
  if (await isFile(join(folder, ...parts))) return join(folder, ...parts);
  const fold = (name: string): string => name.normalize().toLowerCase();
  let path = folder;
  for (const part of parts) {
    const names = [".", "..", ...(await readdir(path).catch(() => []))];
    const name = names.includes(part) ? part : names.find((one) => fold(one) === fold(part));
    if (name === undefined) return null;
    path = join(path, name);
  }
  return path;
}

export function lastPartOf(written: string): string {
  return written.replace(/^.*[\\/]/, "");
}
