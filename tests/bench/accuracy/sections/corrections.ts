import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { completeStroke } from "../../../../core/masks/correcting/complete-stroke.ts";
import { correctedMask } from "../../../../core/masks/correcting/corrected-mask.ts";
import { withBackground } from "../../../../core/motion/background.ts";
import { median } from "../../../../core/order-statistics.ts";
import { maskSceneOf } from "../../../../core/pipeline/pipeline.ts";
import type { PairDocument } from "../../../../core/project/document.ts";
import { freeLabel } from "../../../../core/project/label-edits.ts";
import { paintMask } from "../../../../core/project/mask-edits.ts";
import { thinned } from "../../../../core/project/paint-edits.ts";
import { labelSizes } from "../../../../core/project/rows.ts";
import { mergeStructures } from "../../../../core/project/structure-edits.ts";
import { decodePhoto } from "../../../../host/images/decode.ts";
import { readSource, sourceAt } from "../../../../host/storage/files/disk.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { labelOfPixel, type Scene, withSizes } from "../real-scenes.ts";
import { fitObjects, segmentedPair } from "../scene-fits.ts";
import { boxAround, largestError, objectIou, strokeOver } from "../simulated-user.ts";

const [GOOD_IOU, MAX_ACTIONS] = [0.9, 20];

/** The frames of each clip that make its pairs: as far apart as those of `video`. */
const CLIP_PAIRS = [
  [0, 2],
  [4, 9],
  [10, 15],
];

/** Only here is the second photo's true mask known too. */
async function pairsOfClips(bench: Bench) {
  const scenes = [];
  for (const clip of await readdir(bench.path("real", "clips"))) {
    const read = async (part: string, frame: number) => {
      const folder = bench.path("real", "clips", clip, part);
      return readSource(sourceAt(join(folder, (await readdir(folder)).sort()[frame])));
    };
    const truthOf = async (frame: number) => {
      const { image } = await decodePhoto(await read("truth", frame), { grey: true });
      return { ...image, pixels: image.pixels.map((value) => (value > 0 ? 2 : 1)) };
    };
    for (const [a, b] of CLIP_PAIRS) {
      const photos = await withSizes([await read("frames", a), await read("frames", b)]);
      const [truth, secondTruth] = [await truthOf(a), await truthOf(b)];
      scenes.push({ name: `${clip}-${a}-${b}`, photos, truth, secondTruth });
    }
  }
  return bench.shaken(scenes);
}

/** The lower of the known masks' IoUs, before the first action and after each, until it is good. */
async function correct(scene: Scene, start: PairDocument) {
  const pair = await segmentedPair(scene);
  const truths = [scene.truth, scene.secondTruth].flatMap((it) =>
    it ? [Int32Array.from(it.pixels, labelOfPixel)] : [],
  );
  const ious = [];
  for (let document = withBackground(start); ;) {
    const masks = truths.map((_, view) => correctedMask(pair, maskSceneOf(document), view));
    const background = document.structures.find((it) => it.background)?.label ?? 0;
    const sizes = labelSizes(masks[0].labels);
    const onObject = labelSizes(masks[0].labels.filter((_, at) => truths[0][at] > 1));
    const [[object] = [freeLabel(document)]] = [...onObject]
      .filter(([label]) => label !== background && label > 0)
      .sort((a, b) => b[1] - a[1]);
    const wanted = truths.map((it) =>
      it.map((own) => (own > 1 ? object : own < 0 ? -1 : background)),
    );
    const scores = masks.map((mask, view) => objectIou(mask, wanted[view], background));
    ious.push(Math.min(...scores));
    if (ious.at(-1) >= GOOD_IOU || ious.length > MAX_ACTIONS) return ious;

    const [{ error, view }] = masks
      .flatMap((mask, view) =>
        scores[view] < GOOD_IOU ? { error: largestError(mask, wanted[view]), view } : [],
      )
      .sort((a, b) => b.error.pixels.length - a.error.pixels.length);
    const isOnObject = 2 * (onObject.get(error.found) ?? 0) > sizes.get(error.found);
    const isThird = ![0, background, object].includes(error.found);
    if (isThird && error.wanted > 0 && isOnObject === (error.wanted === object)) {
      document = mergeStructures(document, [error.found, error.wanted]);
      continue;
    }
    const { width } = masks[view];
    const drawn = onObject.has(object)
      ? strokeOver(error, width, view)
      : boxAround(wanted[view], object, width, view);
    const completed = completeStroke(pair, maskSceneOf(document), thinned(drawn));
    document = paintMask(document, completed);
  }
}

export async function corrections(bench: Bench) {
  const sets = [
    ["`video`: the first mask", await bench.real("video")],
    ["Pairs from `clips`: both masks", await pairsOfClips(bench)],
  ];
  const rows = [];
  for (const [name, copies] of sets) {
    const runs = [];
    for (const scene of copies) {
      const ious = await correct(scene, await fitObjects(scene));
      const actions = ious.at(-1) >= GOOD_IOU ? ious.length - 1 : Infinity;
      runs.push({ name: scene.name, ious, actions });
    }
    const within = (most: number) => fixed(100 * mean(runs.map((it) => it.actions <= most)), 0);
    const [worst] = runs.toSorted((a, b) => b.actions - a.actions || a.ious.at(-1) - b.ious.at(-1));
    rows.push([
      name,
      copies.length / bench.runs,
      fixed(mean(runs.map(({ ious }) => ious[0])), 2),
      median(runs.map(({ actions }) => actions)),
      within(5),
      within(12),
      `\`${worst.name}\`: ${fixed(worst.ious.at(-1), 2)} after ${worst.ious.length - 1}`,
    ]);
  }
  return section(
    "Correcting masks",
    `Actions of a simulated user until the IoU is ${GOOD_IOU}: a stroke, a merge or a box.`,
    ["Set", "Pairs", "IoU at the start", "Median", "% within 5", "% within 12", "Worst scene"],
    rows,
  );
}
