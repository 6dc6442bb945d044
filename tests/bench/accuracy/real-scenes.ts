/** Reads the scenes under `real/`: two photos or a table of matches, and what is known to be true. */
import { readdir, readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { NamedBytes } from "../../../core/formats/format.ts";
import type { Image, Size } from "../../../core/image.ts";
import { pointsFromRows, pointsToRows, type PointSet } from "../../../core/points.ts";
import { decodePhoto, inspectPhoto } from "../../../host/images/decode.ts";
import { reading, readSource, sourceAt } from "../../../host/storage/files/disk.ts";
import { matchPhotos } from "./photo-matches.ts";

export type SizedPhoto = NamedBytes & Size;

export interface Scene {
  name: string;
  /** Which copy of the scene this is, and the seed of its fits. */
  shake?: number;
  photos?: SizedPhoto[];
  /** A table's matches, or ours once the photos are matched. */
  points?: PointSet;
  /** For each match, its true label or that of the pixel under it; −1 where none is known. */
  labels?: Int32Array;
  /** Matches that were marked apart from ours. */
  check?: PointSet;
  checkLabels?: Int32Array;
  /** A label for each pixel of the first photo. */
  truth?: Image;
  secondTruth?: Image;
  /** Row-major. The second camera sees the first one's point X at R X + t. */
  cameras?: { K1: number[]; K2: number[]; R: number[]; t: number[] };
}

const UNSCORED_PIXEL = 255;

export const labelOfPixel = (value: number) => (value === UNSCORED_PIXEL ? -1 : value);

/** Their photos are not matched yet. */
export async function readScenes(folder: string) {
  const scenes: Scene[] = [];
  for (const name of await reading(folder, () => readdir(folder))) {
    scenes.push(await readScene(join(folder, name)));
  }
  return scenes;
}

/** One scene as it is stored, with its matches. */
export async function readRealScene(folder: string) {
  return withMatches(await readScene(folder), matchPhotos);
}

async function readScene(folder: string): Promise<Scene> {
  const [name, files] = [basename(folder), await readdir(folder)];
  if (files.includes("matches.csv")) {
    const rows = await readNumbers(join(folder, "matches.csv"));
    const matches = rows.map((row) => row.slice(0, 4));
    const labels = Int32Array.from(rows, (row) => row[4]);
    return { name, points: pointsFromRows(matches, 4), labels };
  }
  const read = (file: string) => readSource(sourceAt(join(folder, file)));
  const views = files.filter((file) => file.startsWith("view")).sort();
  const scene: Scene = { name, photos: await withSizes(await Promise.all(views.map(read))) };
  if (files.includes("truth1.png")) {
    scene.truth = (await decodePhoto(await read("truth1.png"), { grey: true })).image;
  }
  if (files.includes("check.csv")) {
    const rows = await readNumbers(join(folder, "check.csv"));
    scene.check = pointsFromRows(
      rows.map((row) => row.slice(0, 4)),
      4,
    );
    if (rows[0].length > 4) scene.checkLabels = Int32Array.from(rows, (row) => row[4]);
  }
  if (files.includes("cameras.json")) {
    const { K1, K2, R, t } = JSON.parse(await readFile(join(folder, "cameras.json"), "utf8"));
    scene.cameras = { K1: K1.flat(), K2: K2.flat(), R: R.flat(), t };
  }
  return scene;
}

export function withSizes(files: readonly NamedBytes[]): Promise<SizedPhoto[]> {
  return Promise.all(files.map(async (file) => ({ ...file, ...(await inspectPhoto(file)) })));
}

export async function withMatches(scene: Scene, match: typeof matchPhotos): Promise<Scene> {
  if (scene.points) return scene;
  const points = await match(scene.photos!);
  const labels = scene.truth && pixelsUnder(scene.truth, points).map(labelOfPixel);
  return { ...scene, points, labels };
}

/** The value of the first photo's pixel under each match. */
export function pixelsUnder(image: Size & { pixels: ArrayLike<number> }, points: PointSet) {
  const { width, height, pixels } = image;
  const nearest = (value: number, size: number) =>
    Math.min(size - 1, Math.max(0, Math.round(value)));
  return Int32Array.from(
    pointsToRows(points),
    ([x, y]) => pixels[nearest(y, height) * width + nearest(x, width)],
  );
}

export async function readNumbers(path: string) {
  const lines = (await readFile(path, "utf8")).trim().split("\n");
  return lines.slice(1).map((line) => line.split(",").map(Number));
}
