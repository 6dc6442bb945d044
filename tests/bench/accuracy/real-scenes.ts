/** Reads the scenes under `real/`: two photos or a table of matches, and what is known to be true. */
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { pointsFromRows, pointsToRows, type PointSet } from "../../../core/points.ts";
import { reading, readSource, sourceAt } from "../../../host/storage/files/disk.ts";
import { decodePhoto, inspectPhoto } from "../../../host/images/decode.ts";
import { matchPhotos } from "./photo-matches.ts";

export interface RealScene {
  name: string;
  points: PointSet;
  /** For each match, its true label or that of the pixel under it; −1 where none is known. */
  labels?: Int32Array;
  /** Matches that are known to be right, and the diagonal of the second photo. */
  check?: PointSet;
  diagonal?: number;
}

const UNSCORED_PIXEL = 255;

export async function readRealScenes(folder: string, zoom = 1) {
  const scenes: RealScene[] = [];
  for (const name of await reading(folder, () => readdir(folder))) {
    scenes.push({ name, ...(await readRealScene(join(folder, name), zoom)) });
  }
  return scenes;
}

export async function readRealScene(folder: string, zoom = 1) {
  const files = await readdir(folder);
  if (files.includes("matches.csv")) {
    const rows = await readNumbers(join(folder, "matches.csv"));
    const matches = rows.map((row) => row.slice(0, 4));
    return { points: pointsFromRows(matches, 4), labels: Int32Array.from(rows, (row) => row[4]) };
  }
  const read = (stem: string) =>
    readSource(
      sourceAt(
        join(
          folder,
          files.find((file) => file.startsWith(`${stem}.`))!,
        ),
      ),
    );
  const photos = [await read("view1"), await read("view2")];
  const points = await matchPhotos(photos, zoom);
  if (files.includes("truth1.png")) {
    const { image } = await decodePhoto(await read("truth1"), { grey: true });
    return { points, labels: Int32Array.from(pointsToRows(points), (row) => labelAt(image, row)) };
  }
  const { width, height } = await inspectPhoto(photos[1]);
  const check = pointsFromRows(await readNumbers(join(folder, "check.csv")), 4);
  return { points, check, diagonal: Math.hypot(width, height) };
}

function labelAt({ width, height, pixels }, [x, y]: number[]) {
  const nearest = (value: number, size: number) =>
    Math.min(size - 1, Math.max(0, Math.round(value)));
  const label = pixels[nearest(y, height) * width + nearest(x, width)];
  return label === UNSCORED_PIXEL ? -1 : label;
}

export async function readNumbers(path: string) {
  const lines = (await readFile(path, "utf8")).trim().split("\n");
  return lines.slice(1).map((line) => line.split(",").map(Number));
}
