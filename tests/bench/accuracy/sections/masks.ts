import { readdir } from "node:fs/promises";
import { parse } from "node:path";
import { applyFit } from "../../../../core/project/apply-fit.ts";
import { blankDocument } from "../../../../core/project/document.ts";
import { structureLabels } from "../../../../core/match-structures.ts";
import { compareLabels } from "../../../../core/project/compare-labels.ts";
import { enlargeMask } from "../../../../core/masks/enlarge.ts";
import { Masker, workingSide } from "../../../../core/masks/masker.ts";
import { pointsToRows } from "../../../../core/points.ts";
import { renderPair } from "../../../../scripts/demos/photos/render-pair.ts";
import { readSource, sourceAt } from "../../../../host/storage/files/disk.ts";
import { decodePhoto, inspectPhoto } from "../../../../host/images/decode.ts";
import { encodeImage } from "../../../../host/images/encode.ts";
import { type Bench, mean, SCENE_KINDS, TWO_VIEW_MODELS } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { matchPhotos } from "../photo-matches.ts";
import { photosOf } from "./own-matches.ts";
import { OTHER_ZOOM } from "./real.ts";

const [OBJECT, UNSCORED] = [2, 255];

/** The mean over the seeds of `judge`, which gets the first photo's labels at full size. */
async function score(bench: Bench, { photos, model, judge }, zoom: number) {
  const sizes = await Promise.all(photos.map(inspectPhoto));
  const images = await Promise.all(
    photos.map(async (photo, view) => {
      return (await decodePhoto(photo, { longestSide: workingSide(sizes[view]) })).image;
    }),
  );
  const masker = new Masker(images, sizes);
  const points = await matchPhotos(photos, zoom);
  const figures = bench.fits(points, model).map((result) => {
    const pixels = new Uint8Array(sizes[0].width * sizes[0].height);
    const [mask] = masker.masksOf(applyFit(blankDocument(points, model), result));
    enlargeMask(mask, sizes[0], pixels);
    return judge(new Int32Array(pixels), sizes[0].width);
  });
  return mean(figures);
}

const pixelsRight = (truth) => (found) =>
  100 -
  compareLabels(
    found,
    Int32Array.from(truth, (it) => (it === UNSCORED ? -1 : it)),
  ).errorPercent;

const bestOverlap = (truth) => (found) => {
  const overlaps = structureLabels(found).map((label) => {
    const both = found.filter((it, at) => it === label && truth[at] === OBJECT).length;
    return both / found.filter((it, at) => it === label || truth[at] === OBJECT).length;
  });
  return 100 * Math.max(0, ...overlaps);
};

async function realScenes(bench: Bench, set: string, model, judgeBy) {
  const scenes = [];
  for (const name of await readdir(bench.path("real", set))) {
    const files = await readdir(bench.path("real", set, name));
    const read = (stem: string) =>
      readSource(
        sourceAt(
          bench.path(
            "real",
            set,
            name,
            files.find((it) => it.startsWith(stem))!,
          ),
        ),
      );
    const { image } = await decodePhoto(await read("truth1"), { grey: true });
    const photos = [await read("view1"), await read("view2")];
    scenes.push({ photos, model, judge: judgeBy(image.pixels) });
  }
  return scenes;
}

async function adelaideScenes(bench: Bench, model) {
  const files = await readdir(bench.path("adelaide", model));
  const scenes = [];
  for (const { name, points, labels } of await bench.adelaide(model)) {
    const file = files.find((each) => parse(each).name === name)!;
    const judge = (found, width) => {
      const under = Int32Array.from(
        pointsToRows(points),
        ([x, y]) => found[Math.round(y) * width + Math.round(x)],
      );
      return (
        100 -
        compareLabels(
          under,
          labels.map((label) => label || -1),
        ).errorPercent
      );
    };
    scenes.push({
      photos: await photosOf(bench.path("adelaide", model, file), model),
      model,
      judge,
    });
  }
  return scenes;
}

/** Other paintwork than the constants saw, which had the seeds 0 to 2 and 6. */
async function generatedScenes(name) {
  const scenes = [];
  for (const seed of [3, 4, 5]) {
    const { images, model, labelAt } = renderPair(name, { seed });
    const photos = await Promise.all(
      images.map(async (image) => ({ name, bytes: await encodeImage(image, "jpeg") })),
    );
    const { width, height } = images[0];
    const truth = new Uint8Array(width * height).map((_, at) =>
      labelAt(at % width, Math.floor(at / width)),
    );
    scenes.push({ photos, model, judge: pixelsRight(truth) });
  }
  return scenes;
}

export async function masks(bench: Bench) {
  const sets = [
    ["`planes`", "Pixels right", await realScenes(bench, "planes", "homography", pixelsRight)],
    ["`video`", "The object's IoU", await realScenes(bench, "video", "fundamental", bestOverlap)],
    ["Generated street corner", "Pixels right", await generatedScenes("corner")],
    ["Generated table", "Pixels right", await generatedScenes("table")],
  ];
  for (const model of TWO_VIEW_MODELS) {
    const name = `AdelaideRMF, ${SCENE_KINDS[model].toLowerCase()}`;
    sets.push([name, "Labelled inliers on the right mask", await adelaideScenes(bench, model)]);
  }
  const rows = [];
  for (const [name, figure, scenes] of sets) {
    const row = [name, figure, scenes.length];
    for (const zoom of [1, OTHER_ZOOM]) {
      const figures = [];
      for (const scene of scenes) figures.push(await score(bench, scene, zoom));
      row.push(`${fixed(mean(figures), 1)}%`);
    }
    rows.push(row);
  }
  return section(
    "Masks",
    `The first photo's mask, from our own matches and labels. For the last column the photos are matched at ${OTHER_ZOOM} of their size.`,
    ["Set", "Figure", "Scenes", "Pairfit", "Pairfit, other matches"],
    rows,
  );
}
