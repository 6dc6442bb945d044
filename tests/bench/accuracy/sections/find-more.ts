import { readdir, readFile } from "node:fs/promises";
import { fitModel, residualsTo } from "../../../../core/geometry/fit-model.ts";
import { everyRow } from "../../../../core/geometry/normalisation.ts";
import { sourceAt } from "../../../../host/storage/files/disk.ts";
import { loadOnePair } from "../../../../host/storage/load-pair.ts";
import { runHere } from "../../../../host/workers/tasks.ts";
import type { Bench } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { fitPhotos, photoAt, readPhotoPairs } from "../photo-pairs.ts";

/** Sampson distances in pixels. An F allows a whole line, so it is held to less. */
const TOLERANCES = { homography: 2, fundamental: 1 };

export async function findMore(bench: Bench) {
  const sets = [
    ["AdelaideRMF's planes", "homography", await adelaidePairs(bench)],
    ["Oxford", "homography", await oxfordPairs(bench)],
    ["`cameras`", "fundamental", await cameraPairs(bench)],
  ] as const;
  const rows = [];
  for (const [name, model, pairs] of sets) {
    const [before, added]: boolean[][] = [[], []];
    for (const { photos, truths } of pairs) {
      const { pair, info } = await fitPhotos(photos, { model, findMore: true });
      const { points, labels } = pair.document;
      const residuals = truths.map((truth) => residualsTo(model, truth, points));
      labels.forEach((label, row) => {
        const isRight = residuals.some((of) => of[row] < TOLERANCES[model]);
        if (label > 0) (row < points.count - info.foundMore ? before : added).push(isRight);
      });
    }
    const cells = (flags: boolean[]) => [
      flags.length,
      `${fixed((100 * flags.filter(Boolean).length) / flags.length, 1)}%`,
    ];
    rows.push([name, pairs.length, ...cells(before), ...cells(added)]);
  }
  return section(
    "Finding more",
    "A match is right within 2 px of a true H, or 1 px of the true F. AdelaideRMF's true planes are fitted to its labels, and `cameras`' F to its check points. One seed.",
    ["Set", "Pairs", "Inliers of the fit", "Right", "Added", "Right"],
    rows,
  );
}

async function adelaidePairs(bench: Bench) {
  const pairs = [];
  for (const file of await readdir(bench.path("adelaide", "homography"))) {
    if (!/\.(mat|txt)$/.test(file)) continue;
    const data = sourceAt(bench.path("adelaide", "homography", file));
    const options = { model: "homography" } as const;
    const { photos, document } = await loadOnePair(runHere, { data, photos: [] }, { options });
    pairs.push({
      photos,
      truths: document.structures.flatMap(({ fitted }) => (fitted ? [fitted.parameters] : [])),
    });
  }
  return pairs;
}

async function oxfordPairs(bench: Bench) {
  const pairs = [];
  for (const scene of await readdir(bench.path("pairs"))) {
    const files = await readdir(bench.path("pairs", scene));
    const photo = (stem: string) =>
      photoAt(
        bench.path(
          "pairs",
          scene,
          files.find((file) => file.startsWith(stem)),
        ),
      );
    const truth = (await readFile(bench.path("pairs", scene, "H1to3p"), "utf8"))
      .trim()
      .split(/\s+/);
    pairs.push({
      photos: [await photo("img1."), await photo("img3.")],
      truths: [truth.map(Number)],
    });
  }
  return pairs;
}

async function cameraPairs(bench: Bench) {
  return (await readPhotoPairs(bench.path("real", "cameras"))).map(({ photos, check }) => ({
    photos,
    truths: [fitModel("fundamental", check, everyRow(check.count).rows).parameters],
  }));
}
