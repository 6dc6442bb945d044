import { readdir, realpath } from "node:fs/promises";
import { basename, dirname, join, resolve } from "node:path";
import { isFile } from "../files/disk.ts";
import { isInside, portablePath } from "../files/names.ts";

/** Where COLMAP and most data sets keep their photos, seen from the data file. */
const PHOTO_FOLDERS = ["", "images", "../images"];

/** Where the path, which may come from another system, leads if it is taken at its word. */
export async function literalPath(folder: string, written: string): Promise<string> {
  const path = written.replaceAll("\\", "/");
  // To the system, the parent of a linked folder is that of the folder linked to.
  return resolve(path.startsWith("../") ? await realFolder(folder) : folder, path);
}

/** What a file in `folder` should call `path`: the way with the fewest steps up, links or not. */
export async function wayTo(folder: string, path: string): Promise<string> {
  if (isInside(folder, path)) return portablePath(folder, path);
  const start = await realFolder(folder);
  const ends = [path, join(await realFolder(dirname(path)), basename(path))];
  const [plain, real] = ends.map((end) => portablePath(start, end));
  return real.split("../").length < plain.split("../").length ? real : plain;
}

function realFolder(folder: string): Promise<string> {
  return realpath(folder).catch(() => folder);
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
  const literal = await literalPath(folder, written);
  if (!onNetwork && (await isFile(literal))) yield literal;

  for (const photoFolder of PHOTO_FOLDERS) {
    for (let start = 0; start < parts.length; start++) {
      const found = await findInAnyCase(join(folder, photoFolder), parts.slice(start));
      if (found !== null && found !== literal && (await isFile(found))) yield found;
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
