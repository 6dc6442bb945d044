/** Data that lie in several files: a COLMAP model, and hloc's features and matches. It goes by names. */
import { readdir } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { MODEL_FILE } from "../../../core/formats/colmap/model-files.ts";
import { baseName, extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import { hdf5 } from "../../../core/formats/hdf5/format.ts";
import { InputError } from "../../../core/input-error.ts";

const isHdf5Name = (name: string): boolean => hdf5.extensions.includes(extensionOf(name));
const isOfMatches = (name: string): boolean => isHdf5Name(name) && /match/i.test(name);
const isOfFeatures = (name: string): boolean =>
  isHdf5Name(name) && /feat|keypoints/i.test(name) && !isOfMatches(name);

/** Of files that were given together, the one that stands for all. −1 if they are no set. */
export function mainFileOf(names: readonly string[]): number {
  if (names.every(isHdf5Name)) return Math.max(0, names.findIndex(isOfMatches));
  if (!names.every((name) => MODEL_FILE.test(name))) return -1;
  return Math.max(0, names.indexOf(imagesFileAmong(names) ?? ""));
}

export function isFileSet(paths: readonly string[]): boolean {
  return mainFileOf(paths.map(baseName)) >= 0;
}

/** COLMAP too prefers the binary form. */
function imagesFileAmong(names: readonly string[]): string | undefined {
  return ["images.bin", "images.txt"].find((name) => names.includes(name));
}

/** The file that stands for the COLMAP model among a folder's files, if they hold one. */
export function modelAmong(names: readonly string[]): string | undefined {
  return names.some((name) => MODEL_FILE.test(name) && /^(cameras|points)/.test(name))
    ? imagesFileAmong(names)
    : undefined;
}

/** The model in this folder, or where the mapper puts it: in `0`, `sparse` or `sparse/0`. */
export async function modelIn(folder: string): Promise<string | null> {
  const search = async (path: string, depth: number): Promise<string[]> => {
    const names = await readdir(path).catch(() => []);
    const file = modelAmong(names);
    if (file) return [join(path, file)];
    const inner = depth > 0 ? names.filter((name) => /^(sparse|\d{1,2})$/.test(name)) : [];
    return (await Promise.all(inner.map((name) => search(join(path, name), depth - 1)))).flat();
  };
  const models = await search(folder, 2);
  if (models.length < 2) return models.at(0) ?? null;
  throw new InputError(
    `${folder} holds ${models.length} COLMAP models. Name one, such as ${models[0]}.`,
  );
}

/** Whether the path is a COLMAP model, rather than a folder that has one among other things. */
export async function namesModel(path: string): Promise<boolean> {
  const folder = resolve(MODEL_FILE.test(baseName(path)) ? dirname(path) : path);
  if (baseName(folder) === "sparse") return (await modelIn(folder)) !== null;
  return modelAmong(await readdir(folder).catch(() => [])) !== undefined;
}

/** Whether a file of this folder is read only through another of them. */
export function isCompanion(name: string, names: readonly string[]): boolean {
  if (MODEL_FILE.test(name)) return name !== (modelAmong(names) ?? name);
  return isOfFeatures(name) && names.some(isOfMatches);
}

/** The features of a file of matches. hloc's own pipelines start its name with theirs. */
export function featuresOf(name: string, names: readonly string[]): string[] {
  const features = isOfMatches(name) ? names.filter(isOfFeatures) : [];
  const own = features.filter((one) => name.startsWith(`${stemOf(one)}_`));
  return own.length > 0 ? own : features;
}
