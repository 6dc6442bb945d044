/** Pairs of photos taken through the same steps as on the command line. */
import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../core/hf/settings.ts";
import { pointsFromRows } from "../../../core/points.ts";
import { reading, sourceAt } from "../../../host/storage/files/disk.ts";
import { fitPair } from "../../../host/workers/pipeline.ts";
import { pairOfPhotos, type Photo } from "../../../host/storage/pair.ts";
import { WorkerPool, workerScript } from "../../../host/workers/pool.ts";
import { readNumbers } from "./real-scenes.ts";

const { run } = new WorkerPool(2, workerScript(join(import.meta.dirname, "../../../dist")));

export const photoAt = (path: string) => run("describePhoto", { source: sourceAt(path) });

export async function readPhotoPairs(folder: string) {
  const pairs = [];
  for (const name of await reading(folder, () => readdir(folder))) {
    const views = (await readdir(join(folder, name))).filter((file) => file.startsWith("view"));
    const photos = await Promise.all(views.sort().map((file) => photoAt(join(folder, name, file))));
    const check = pointsFromRows(await readNumbers(join(folder, name, "check.csv")), 4);
    pairs.push({ name, photos, check });
  }
  return pairs;
}

export function fitPhotos(
  [first, second]: Photo[],
  { model = "homography" as ModelName, match = {}, findMore = false } = {},
) {
  const settings = { match: { ...DEFAULT_MATCH_SETTINGS, ...match }, fit: DEFAULT_FIT_SETTINGS };
  return fitPair(run, pairOfPhotos([first, second], model), { ...settings, findMore });
}
