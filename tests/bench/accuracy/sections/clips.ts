import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { labelsIn, runsOf } from "../../../../core/geometry/label-runs.ts";
import { median } from "../../../../core/order-statistics.ts";
import { decodePhoto } from "../../../../host/images/decode.ts";
import { reading, readSource, sourceAt } from "../../../../host/storage/files/disk.ts";
import { clipOperations } from "../../../../host/workers/clip-operations.ts";
import { WorkerPool } from "../../../../host/workers/pool.ts";
import { CLIP_SCENES, generateClip } from "../../../generators/generate-clip.ts";
import { fitInMemory, overlapOf } from "../../../support/clips.ts";
import { type Bench, mean } from "../bench.ts";
import { correctClip, type TrueClip } from "../clip-user.ts";
import { fixed, section } from "../markdown.ts";

const THREADS = 2;

/** The mean IoUs that the simulated user works towards, and the actions after which it gives up. */
const [GOALS, MAX_ACTIONS] = [[0.85, 0.9], 20];

async function readClip(folder: string): Promise<TrueClip> {
  const decodeAll = async (part: string, grey: boolean) => {
    const images = [];
    for (const name of (await readdir(join(folder, part))).sort())
      images.push(
        (await decodePhoto(await readSource(sourceAt(join(folder, part, name))), { grey })).image,
      );
    return images;
  };
  const frames = await decodeAll("frames", false);
  const size = { width: frames[0].width, height: frames[0].height };
  const truths = (await decodeAll("truth", true)).map(({ pixels }) => ({
    ...size,
    labels: new Uint16Array(pixels).map(Math.sign),
  }));
  return { count: frames.length, size, load: async (index) => frames[index], truths };
}

const thingsIn = (frames) =>
  [...new Set<number>(frames.flatMap(({ mask }) => [...labelsIn(mask)]))].filter(Boolean);

export async function clips(bench: Bench) {
  const pool = new WorkerPool(THREADS);
  const operations = clipOperations(pool.run, THREADS);
  const folder = bench.path("real", "clips");
  const rows = [];
  for (const name of await reading(folder, () => readdir(folder))) {
    const clip = await readClip(join(folder, name));
    const iousOf = (frames, label?: number) =>
      frames.map(({ mask }, at) => 100 * overlapOf(mask, clip.truths[at], label, 1));
    const { frames } = await fitInMemory(clip, {}, operations);
    const given = await fitInMemory(clip, { firstMask: runsOf(clip.truths[0]) }, operations);
    const ious = await correctClip(
      clip,
      frames,
      { goal: GOALS.at(-1), most: MAX_ACTIONS },
      operations,
    );
    rows.push({
      name: `\`${name}\``,
      percentages: [
        mean(iousOf(frames)),
        Math.max(0, ...thingsIn(frames).map((label) => mean(iousOf(frames, label)))),
        mean(iousOf(given.frames, 1).slice(1)),
        100 * mean(frames.map(({ doubt }) => doubt)),
      ],
      actions: GOALS.map((goal) => ious.findIndex((iou) => iou >= goal)).map((at) =>
        at < 0 ? Infinity : at,
      ),
    });
  }
  await pool.close();
  const overall = {
    name: "Mean; median of the actions",
    percentages: rows[0].percentages.map((_, at) => mean(rows.map((row) => row.percentages[at]))),
    actions: GOALS.map((_, at) => median(rows.map((row) => row.actions[at]))),
  };
  return section(
    "Clips",
    "Means over 16 frames, in percent, with seed 0. An action of the simulated user is a stroke in the " +
      "worst frame, which is then carried, or a merge. Targets: 75, 75, 83, and 10 actions to 0.85.",
    [
      "Clip",
      "Moving IoU",
      "Object IoU",
      "From the first mask",
      "Doubt",
      ...GOALS.map((it) => `Actions to ${it}`),
    ],
    [...rows, overall].map(({ name, percentages, actions }) => [
      name,
      ...percentages.map((value) => fixed(value, 1)),
      ...actions.map((count) => (count < Infinity ? count : `over ${MAX_ACTIONS}`)),
    ]),
  );
}

export async function generatedClips() {
  const pool = new WorkerPool(THREADS);
  const rows = [];
  for (const [name, shots] of Object.entries(CLIP_SCENES)) {
    const clip = generateClip(shots, { width: 320, height: 180 });
    const { frames } = await fitInMemory(clip, {}, clipOperations(pool.run, THREADS));
    const truths = frames.map((_, at) => clip.render(at).truth);
    const things = thingsIn(truths.map((truth) => ({ mask: runsOf(truth) })));
    const iouOf = (label: number, thing: number) =>
      mean(frames.map(({ mask }, at) => 100 * overlapOf(mask, truths[at], label, thing)));
    const found = thingsIn(frames);
    const best = things.map((thing) => Math.max(0, ...found.map((label) => iouOf(label, thing))));
    const cuts = frames.filter(({ isCut }) => isCut).length;
    rows.push([
      name,
      `${found.length} of ${things.length}`,
      `${cuts} of ${shots.length - 1}`,
      fixed(Math.min(...best), 1),
    ]);
  }
  await pool.close();
  return section(
    "Generated clips",
    "The things differ clearly in colour, so this tests their ids rather than their outlines.",
    ["Scene", "Things", "Cuts", "Worst thing's IoU, %"],
    rows,
  );
}
