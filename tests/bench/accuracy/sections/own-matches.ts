import { readdir } from "node:fs/promises";
import { parse } from "node:path";
import { pointsToRows } from "../../../../core/points.ts";
import { readSource, sourceAt } from "../../../../host/storage/files/disk.ts";
import { loadOnePair } from "../../../../host/storage/load-pair.ts";
import { runHere } from "../../../../host/workers/tasks.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { section } from "../markdown.ts";
import { withSizes } from "../real-scenes.ts";
import { ERROR, scoreFits } from "../real-sets.ts";

/** Pixels. One of our matches is a labelled one if both of its ends lie this near. */
const SAME_MATCH = 2;

async function photosOf(path: string, model) {
  const files = { data: sourceAt(path), photos: [] };
  const { photos } = await loadOnePair(runHere, files, { options: { model } });
  return withSizes(await Promise.all(photos.map((photo) => readSource(photo!.source))));
}

/** The label of the labelled match at the same place, or −1 if there is none. */
function inheritLabels({ points, check, checkLabels }) {
  const labelled = pointsToRows(check);
  const isSame = (a, b) =>
    [0, 2].every((x) => Math.hypot(a[x] - b[x], a[x + 1] - b[x + 1]) < SAME_MATCH);
  return Int32Array.from(
    pointsToRows(points),
    (match) => checkLabels[labelled.findIndex((other) => isSame(match, other))] ?? -1,
  );
}

/** Shakes of the AdelaideRMF photos with our own matches. The labelled ones are in `check`. */
export async function ownScenes(bench: Bench, model) {
  const files = await readdir(bench.path("adelaide", model));
  const scenes = [];
  for (const { name, points, labels } of await bench.adelaide(model)) {
    const file = files.find((each) => parse(each).name === name)!;
    const photos = await photosOf(bench.path("adelaide", model, file), model);
    scenes.push({ name, model, photos, check: points, checkLabels: labels });
  }
  return (await bench.shaken(scenes)).map((copy) => ({ ...copy, labels: inheritLabels(copy) }));
}

export async function ownMatches(bench: Bench) {
  const rows = [];
  for (const model of TWO_VIEW_MODELS) {
    const { scenes, mean, worst } = await scoreFits(await ownScenes(bench, model), model, ERROR);
    rows.push([SCENE_KINDS[model], scenes, mean, worst]);
  }
  return section(
    "Our own SIFT matches of the AdelaideRMF photos",
    `All of our matches are fitted. The error counts those within ${SAME_MATCH} px of a labelled ` +
      "match in both photos. Ours also cover parts of the scene that carry no label.",
    ["Set", "Scenes", "Error", "Worst scene"],
    rows,
  );
}
