import { readdir } from "node:fs/promises";
import { parse } from "node:path";
import { structureLabels } from "../../../../core/match-structures.ts";
import { pointsToRows } from "../../../../core/points.ts";
import { readSource, sourceAt } from "../../../../host/storage/files/disk.ts";
import { loadOnePair } from "../../../../host/storage/load-pair.ts";
import { runHere } from "../../../../host/workers/tasks.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { matchPhotos } from "../photo-matches.ts";
import { OTHER_ZOOM } from "./real.ts";

/** Pixels. One of our matches is a labelled one if both of its ends lie this near. */
const SAME_MATCH = 2;

export async function photosOf(path: string, model) {
  const files = { data: sourceAt(path), photos: [] };
  const { photos } = await loadOnePair(runHere, files, { options: { model } });
  return Promise.all(photos.map((photo) => readSource(photo!.source)));
}

/** The label of the labelled match at the same place, or −1 if there is none. */
function inheritLabels(points, scene) {
  const labelled = pointsToRows(scene.points);
  const isSame = (a, b) =>
    [0, 2].every((x) => Math.hypot(a[x] - b[x], a[x + 1] - b[x + 1]) < SAME_MATCH);
  return Int32Array.from(
    pointsToRows(points),
    (match) => scene.labels[labelled.findIndex((other) => isSame(match, other))] ?? -1,
  );
}

/** The AdelaideRMF scenes with our own matches of their photos. */
export async function ownScenes(bench: Bench, model, zoom = 1) {
  const files = await readdir(bench.path("adelaide", model));
  const scenes = [];
  for (const scene of await bench.adelaide(model)) {
    const file = files.find((name) => parse(name).name === scene.name)!;
    const points = await matchPhotos(
      await photosOf(bench.path("adelaide", model, file), model),
      zoom,
    );
    const expected = structureLabels(scene.labels).length;
    scenes.push({ ...scene, points, labels: inheritLabels(points, scene), expected });
  }
  return scenes;
}

export async function ownMatches(bench: Bench) {
  const rows = [];
  for (const model of TWO_VIEW_MODELS) {
    const scenes = await ownScenes(bench, model);
    for (const scene of scenes) {
      const { found, errorPercent } = bench.score(scene);
      const labelled = scene.labels.filter((label) => label >= 0).length;
      const counts = [scene.points.count, labelled, `${found} of ${scene.expected}`];
      rows.push([scene.name, ...counts, fixed(errorPercent)]);
    }
    const others = await ownScenes(bench, model, OTHER_ZOOM);
    rows.push(
      [`**${SCENE_KINDS[model]}**`, "", "", "", `**${fixed(bench.meanError(scenes))}**`],
      [`Matched at ${OTHER_ZOOM} of the size`, "", "", "", fixed(bench.meanError(others))],
    );
  }
  return section(
    "Our own SIFT matches of the AdelaideRMF photos",
    `All of our matches are fitted. The error counts those within ${SAME_MATCH} px of a labelled ` +
      "match in both photos. Ours also cover parts of the scene that carry no label.",
    ["Scene", "Matches", "With a label", "Structures", "Error"],
    rows,
  );
}
