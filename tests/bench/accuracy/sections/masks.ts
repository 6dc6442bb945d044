import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { encodeImage } from "../../../../host/images/encode.ts";
import { renderPair } from "../../../../scripts/demos/photos/render-pair.ts";
import { type Bench, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { section } from "../markdown.ts";
import { pixelsUnder, withSizes } from "../real-scenes.ts";
import { type Figure, PIXELS_RIGHT, scoreFits } from "../real-sets.ts";
import { firstMask } from "../scene-fits.ts";
import { ownScenes } from "./own-matches.ts";

const INLIERS_RIGHT: Figure = {
  name: "Labelled inliers on the right mask",
  kind: "score",
  async judge(scene, result) {
    const under = pixelsUnder(await firstMask(scene, result), scene.check!);
    const inliers = scene.checkLabels.map((label) => label || -1);
    return 100 - compareLabels(under, inliers).errorPercent;
  },
};

/** Other paintwork than the constants saw, which had the seeds 0 to 2 and 6. */
async function generatedScenes(bench: Bench, name) {
  const scenes = [];
  for (const seed of [3, 4, 5]) {
    const { images, labelAt } = renderPair(name, { seed });
    const files = await Promise.all(
      images.map(async (image) => ({ name, bytes: await encodeImage(image, "png") })),
    );
    const { width, height } = images[0];
    const pixels = new Uint8Array(width * height).map((_, at) =>
      labelAt(at % width, Math.floor(at / width)),
    );
    const truth = { width, height, channels: 1, pixels };
    scenes.push({ name: `${name}-${seed}`, photos: await withSizes(files), truth });
  }
  return bench.shaken(scenes);
}

export async function masks(bench: Bench) {
  const sets = [
    ["`planes`", await bench.real("planes"), "homography", PIXELS_RIGHT],
    ["Generated street corner", await generatedScenes(bench, "corner"), "homography", PIXELS_RIGHT],
    ["Generated table", await generatedScenes(bench, "table"), "fundamental", PIXELS_RIGHT],
  ];
  for (const model of TWO_VIEW_MODELS) {
    const name = `AdelaideRMF, ${SCENE_KINDS[model].toLowerCase()}`;
    sets.push([name, await ownScenes(bench, model), model, INLIERS_RIGHT]);
  }
  const rows = [];
  for (const [name, copies, model, figure] of sets) {
    const { scenes, mean, worst } = await scoreFits(copies, model, figure);
    rows.push([name, figure.name, scenes, mean, worst]);
  }
  return section(
    "Masks",
    "The first photo's mask, from our own matches and labels.",
    ["Set", "Figure", "Scenes", "Pairfit", "Worst scene"],
    rows,
  );
}
