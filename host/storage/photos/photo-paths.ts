/** The paths by which files name their photos: how they are written, and where they lead. */
import { mkdir, readdir, writeFile } from "node:fs/promises";
import { basename, dirname, join, normalize, parse, resolve, sep } from "node:path";
import { defaultDataFolder } from "../data-folder.ts";
import { isFile, NATIVE } from "../files/disk.ts";
import { foldName, isInside, portablePath } from "../files/names.ts";

/** Where COLMAP and most data sets keep their photos, seen from the data file. */
const PHOTO_FOLDERS = ["", "images", "../images", "../../images"];

/** Where the path, which may come from another system, leads if it is taken at its word. */
export async function literalPath(
  folder: string,
  written: string,
  system = NATIVE,
): Promise<string> {
  const { resolve } = system.path;
  const path = written.replaceAll("\\", "/");
  const up = /^(\.\.\/)*/.exec(path)?.[0];
  if (!up) return resolve(folder, path);
  // To the system, the parent of a linked folder is that of the folder linked to. Where both are
  // one, the spelling stays the user's: `Z:\`, and not the share behind it.
  const [real, realAbove] = await Promise.all([folder, resolve(folder, up)].map(system.realPath));
  return resolve(resolve(real, up) === resolve(realAbove) ? folder : real, path);
}

/**
 * What a file in `folder` should call `path`: the way with the fewest steps up, links or not. It is
 * absolute only for another drive or share.
 */
export async function wayTo(folder: string, path: string, system = NATIVE): Promise<string> {
  const { basename, dirname, isAbsolute, join } = system.path;
  if (isInside(folder, path, system.path)) return portablePath(folder, path, system.path);
  const rootOf = (one: string): string => foldName(system.path.parse(join(one, "x")).root);
  // `relative` would step up from one share of a server to another, which Windows does not do.
  const wayFrom = (start: string, end: string): string =>
    rootOf(start) === rootOf(end)
      ? portablePath(start, end, system.path)
      : end.replaceAll("\\", "/");
  const start = await system.realPath(folder);
  const plain = wayFrom(start, path);
  if (!(await mayLookAt(path, start))) return plain;
  const real = wayFrom(start, join(await system.realPath(dirname(path)), basename(path)));
  const stepsUp = (way: string): number => (isAbsolute(way) ? Infinity : way.split("../").length);
  return stepsUp(real) < stepsUp(plain) ? real : plain;
}

/**
 * COLMAP's `--image_path` for these photos; null if no folder holds them all. It is the one from
 * which the file that the matches came from named them. Else it is the innermost that holds them
 * all, or the `images` just above that, unless the export goes into the innermost.
 */
export function imageFolderOf(
  photos: readonly { path: string; sourceName?: string }[],
  outputFolder?: string,
): string | null {
  if (photos.length === 0) return null;
  const [{ path, sourceName = "" }] = photos;
  const ending = sep + normalize(sourceName);
  const isNamed = path.endsWith(ending);
  let folder = isNamed ? resolve(path.slice(0, -ending.length) + sep) : dirname(path);
  while (!photos.every((photo) => isInside(folder, photo.path))) {
    if (folder === dirname(folder)) return null;
    folder = dirname(folder);
  }
  const isOfOneCamera = !isNamed && basename(dirname(folder)) === "images";
  return isOfOneCamera && !(outputFolder && isInside(folder, outputFolder))
    ? dirname(folder)
    : folder;
}

/** In lower case; undefined for a path that is not on the network. */
function serverOf(path: string): string | undefined {
  return /^[\\/]{2}(?:\?[\\/]UNC[\\/])?([^\\/]*)/i.exec(path)?.[1].toLowerCase();
}

/** An empty file that says that the user has opened a photo on this server. */
function markOfServer(server: string): string {
  return join(defaultDataFolder(), "servers", `@${encodeURIComponent(server)}`);
}

/** `\\?\` and `\\.\` lead to devices, and through them to any server. */
function isServerName(server: string | undefined): server is string {
  return server !== undefined && !/^[?.]*$/.test(server);
}

/** Call it with the path of a photo that was opened, before a file names it. */
export async function trustServerOf(path: string): Promise<void> {
  const server = serverOf(path);
  if (!isServerName(server)) return;
  const mark = markOfServer(server);
  // Without the mark, the photo has to be relinked.
  await mkdir(parse(mark).dir, { recursive: true, mode: 0o700 })
    .then(() => writeFile(mark, ""))
    .catch(() => {});
}

/**
 * Merely looking at a network path makes Windows log in to the server that it names, so a file from
 * a stranger must not choose one. A draft may, and any file may name the server that it lies on, or
 * one whose photos the user has opened.
 */
async function mayLookAt(path: string, folder: string): Promise<boolean> {
  const server = serverOf(path);
  if (server === undefined) return true;
  if (!isServerName(server)) return false;
  if (server === serverOf(folder) || isInside(defaultDataFolder(), folder)) return true;
  return isFile(markOfServer(server));
}

/**
 * The files that a path in a data file may mean, the likeliest first: the path itself, then ever
 * shorter ends of it, for photos that have moved with the file. Letter case may differ, as it may
 * on Windows.
 */
export async function* filesMeantBy(folder: string, written: string): AsyncGenerator<string> {
  const parts = written.split(/[\\/]/).filter(Boolean);
  const literal = await literalPath(folder, written);
  if ((await mayLookAt(written, folder)) && (await isFile(literal))) yield literal;

  for (const photoFolder of PHOTO_FOLDERS) {
    for (let start = 0; start < parts.length; start++) {
      const found = await findInAnySpelling(join(folder, photoFolder), parts.slice(start));
      if (found !== null && found !== literal && (await isFile(found))) yield found;
    }
  }
}

/** `literalPath`, in the letter case and Unicode normal form that the disk has. */
export async function pathOnDisk(folder: string, written: string): Promise<string> {
  // The walk below lists folders, which would be slow for each line of a long list.
  for (const spelling of new Set([written, written.normalize("NFC"), written.normalize("NFD")])) {
    const path = await literalPath(folder, spelling);
    if (await isFile(path)) return path;
  }
  const literal = await literalPath(folder, written);
  const { root } = parse(literal);
  return (await findInAnySpelling(root, literal.slice(root.length).split(sep))) ?? literal;
}

async function findInAnySpelling(folder: string, parts: string[]): Promise<string | null> {
  if (await isFile(join(folder, ...parts))) return join(folder, ...parts);
  let path = folder;
  for (const part of parts) {
    const names = [".", "..", ...(await readdir(path).catch(() => []))];
    const wanted = foldName(part);
    const name = names.includes(part) ? part : names.find((one) => foldName(one) === wanted);
    if (name === undefined) return null;
    path = join(path, name);
  }
  return path;
}

export function lastPartOf(written: string): string {
  return written.replace(/^.*[\\/]/s, "");
}
