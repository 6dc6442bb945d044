import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { structureLabels } from "../../../../core/match-structures.ts";
import { fitLabels } from "../../../../core/pipeline/pipeline.ts";
import { type PairDocument } from "../../../../core/project/document.ts";
import { labelSizes } from "../../../../core/project/rows.ts";
import { decodePhoto } from "../../../../host/images/decode.ts";
import { fit } from "../../../../host/workers/fit-tasks.ts";
import { native } from "../../speed/native.ts";
import { type Bench, mean } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { labelOfPixel, pixelsUnder, type Scene } from "../real-scenes.ts";
import { fitObjects, maskOf } from "../scene-fits.ts";

const METHODS = ["Pairfit", "`--no-flow`", "HF on all rows", "Script"];

/** A mask of the first photo, for each of `METHODS`. */
async function masksByMethod(scene: Scene) {
  let first: PairDocument;
  const document = await fitObjects(scene, (it) => (first = it));
  const operations = { fit: async (request) => fit(request, () => {}) };
  const allRows = await fitLabels(operations, { ...document, matchSettings: null }, {});
  const ours = [document, first, allRows.document].map((each) => maskOf(scene, each));
  return [...(await Promise.all(ours)), await scriptMask(scene)];
}

async function scriptMask({ photos }: Scene) {
  const folder = await mkdtemp(join(tmpdir(), "pairfit-bench-"));
  const [first, second, output] = ["1.jpg", "2.jpg", "mask.png"].map((name) => join(folder, name));
  await Promise.all([writeFile(first, photos![0].bytes), writeFile(second, photos![1].bytes)]);
  native("mask", { photos: [first, second], output });
  const file = { name: output, bytes: await readFile(output) };
  await rm(folder, { recursive: true });
  return (await decodePhoto(file, { grey: true })).image;
}

const commonest = (labels: Int32Array) =>
  [...labelSizes(labels.filter((label) => label > 0))].sort((a, b) => b[1] - a[1]).at(0)?.[0];

function overlap(found: Int32Array, truth: Int32Array, isFound, isTrue) {
  let [both, either] = [0, 0];
  truth.forEach((label, at) => {
    both += Number(label >= 0 && isFound(found[at]) && isTrue(label));
    either += Number(label >= 0 && (isFound(found[at]) || isTrue(label)));
  });
  return (100 * both) / Math.max(1, either);
}

/** The IoU of all that moves, and the mean over the true objects of their best label's. */
function judge(scene: Scene, mask) {
  const [found, truth] = scene.truth
    ? [Int32Array.from(mask.pixels), Int32Array.from(scene.truth.pixels, labelOfPixel)]
    : [pixelsUnder(mask, scene.check!), scene.checkLabels!];
  const still = scene.truth ? 1 : commonest(truth);
  const background = commonest(found.filter((_, at) => truth[at] === still));
  const moving = overlap(
    found,
    truth,
    (it) => it > 0 && it !== background,
    (it) => it !== still,
  );
  const objects = structureLabels(truth).filter((label) => label !== still);
  const best = objects.map((object) =>
    Math.max(
      0,
      ...structureLabels(found).map((label) =>
        overlap(
          found,
          truth,
          (it) => it === label,
          (it) => it === object,
        ),
      ),
    ),
  );
  const hasMover = structureLabels(found).length > 1;
  return { "Moving IoU": moving, "Object IoU": mean(best), "Any mover": hasMover ? 100 : 0 };
}

export async function movers(bench: Bench) {
  const rows = [];
  const sets = {
    video: ["Moving IoU", "Object IoU", "Any mover"],
    "fixed-camera": ["Moving IoU"],
    street: ["Moving IoU"],
  };
  for (const [set, figures] of Object.entries(sets)) {
    const copies = await bench.real(set);
    const judged = [];
    for (const scene of copies)
      judged.push((await masksByMethod(scene)).map((mask) => judge(scene, mask)));
    for (const figure of figures) {
      const meanOf = (method: number, name?: string) =>
        mean(
          judged
            .filter((_, at) => (name ?? copies[at].name) === copies[at].name)
            .map((it) => it[method][figure]),
        );
      const [{ name }] = copies.toSorted((a, b) => meanOf(0, a.name) - meanOf(0, b.name));
      const means = METHODS.map((_, method) => fixed(meanOf(method), 1));
      rows.push([`\`${set}\``, figure, ...means, `\`${name}\`: ${fixed(meanOf(0, name), 0)}`]);
    }
  }
  return section(
    "What moves",
    "The first photo's mask, in percent. The script is DIS flow, one homography and GrabCut on native OpenCV.",
    ["Set", "Figure", ...METHODS, "Pairfit's worst scene"],
    rows,
  );
}
