import { readdir } from "node:fs/promises";
import { parse } from "node:path";
import { meanError } from "../../../../core/evaluation/evaluate-scene.ts";
import { structureLabels } from "../../../../core/evaluation/compare-labels.ts";
import { detectFeatures } from "../../../../core/features/detect.ts";
import { matchFeatures } from "../../../../core/features/match.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../../core/features/settings.ts";
import { pointsToRows } from "../../../../core/points.ts";
import { readSource, sourceAt } from "../../../../host/files/source.ts";
import { decodePhoto } from "../../../../host/images/decode.ts";
import { loadOnePair } from "../../../../host/pairs/load-pair.ts";
import { runHere } from "../../../../host/workers/tasks.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";

/** Pixels. One of our matches is a labelled one if both of its ends lie this near. */
const SAME_MATCH = 2;

async function matchPhotosOf(path: string, model) {
  const files = { data: sourceAt(path), photos: [] };
  const { photos } = await loadOnePair(runHere, files, { options: { model } });
  const features = [];
  for (const photo of photos) {
    const { image, fullSize } = await decodePhoto(await readSource(photo!.source), { grey: true });
    features.push(await detectFeatures(image, fullSize, DEFAULT_MATCH_SETTINGS));
  }
  return matchFeatures(features[0], features[1], DEFAULT_MATCH_SETTINGS).points;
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

export async function ownMatches(bench: Bench) {
  const rows = [];
  for (const model of TWO_VIEW_MODELS) {
    const scenes = await bench.adelaide(model);
    const files = await readdir(bench.path("adelaide", model));
    const scores = [];
    for (const scene of scenes) {
      const file = files.find((name) => parse(name).name === scene.name)!;
      const points = await matchPhotosOf(bench.path("adelaide", model, file), model);
      const labels = inheritLabels(points, scene);
      const score = bench.score({ ...scene, points, labels });
      scores.push(score);
      rows.push([
        scene.name,
        points.count,
        labels.filter((label) => label >= 0).length,
        `${score.found} of ${structureLabels(scene.labels).length}`,
        fixed(score.errorPercent),
      ]);
    }
    rows.push([`**${SCENE_KINDS[model]}**`, "", "", "", `**${fixed(meanError(scores))}**`]);
  }
  return section(
    "Our own SIFT matches of the AdelaideRMF photos",
    `All of our matches are fitted. The error counts those within ${SAME_MATCH} px of a labelled ` +
      "match in both photos. Ours also cover parts of the scene that carry no label.",
    ["Scene", "Matches", "With a label", "Structures", "Error"],
    rows,
  );
}
