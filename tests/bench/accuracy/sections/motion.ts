import { readFile } from "node:fs/promises";
import { applyFit } from "../../../../core/project/apply-fit.ts";
import { blankDocument, type PairDocument } from "../../../../core/project/document.ts";
import { median } from "../../../../core/order-statistics.ts";
import { fitStructures } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { recoverMotion } from "../../../../core/motion/recover-motion.ts";
import { readSource, sourceAt } from "../../../../host/storage/files/disk.ts";
import { inspectPhoto } from "../../../../host/images/decode.ts";
import {
  corner,
  facade,
  oneWall,
  posedScene,
  poseError,
  twoBoxes,
  walk,
} from "../../../support/posed-scenes.ts";
import type { Bench } from "../bench.ts";
import { fixed, section } from "../markdown.ts";
import { OTHER_ZOOM } from "./real.ts";

/** None of these had a part in choosing the constants. */
const SEEDS = Array.from({ length: 20 }, (_, i) => 1000 + i);
const REAL_LENS = { distortion: 0.02, offCentre: 8 };

const GENERATED = [
  ["A walk along a front", walk, "fundamental"],
  ["A flat front with repeated windows", facade, "fundamental"],
  ["A walk, and two boxes that move", twoBoxes, "fundamental"],
  ["Two walls and the ground", corner, "homography"],
  ["One wall", oneWall, "homography"],
] as const;

export async function motion(bench: Bench) {
  const rows = [];
  for (const zoom of [1, OTHER_ZOOM]) {
    const trials = [];
    for (const { name, points } of await bench.real("cameras", zoom)) {
      const at = (file: string) => bench.path("real", "cameras", name, file);
      const { K1, R, t } = JSON.parse(await readFile(at("cameras.json"), "utf8"));
      const photo = await inspectPhoto(await readSource(sourceAt(at("view1.jpg"))));
      const document = { ...blankDocument(points, "fundamental"), photos: [photo, photo] };
      const truths = [{ rotation: R.flat(), direction: t }];
      for (const result of bench.fits(points, "fundamental")) {
        trials.push(judge(applyFit(document, result), K1[0][0], truths, () => 1));
      }
    }
    rows.push(summarise(zoom === 1 ? "`cameras`" : "`cameras`, other matches", trials));
  }
  for (const [title, arrange, model] of GENERATED) {
    const trials = SEEDS.map((seed) => {
      const { document, focal, truths } = posedScene(arrange, model, seed, REAL_LENS);
      const result = fitStructures(document.points, model, DEFAULT_FIT_SETTINGS);
      const fitted = applyFit(document, result);
      return judge(fitted, focal, truths, (label) =>
        median(fitted.labels.filter((_, row) => document.labels[row] === label)),
      );
    });
    rows.push(summarise(title, trials));
  }
  return section(
    "Camera motion",
    "The larger of the errors in rotation and direction, in degrees, with the focal length given. Then without it: how often one is estimated, and how far off.",
    [
      "Scenes",
      "Poses",
      "Median",
      "Nine in ten",
      "Worst",
      "Focal estimated",
      "Median error",
      "Worst",
    ],
    rows,
  );
}

/** `labelOf` gives the fit's label for each true one. */
function judge(document: PairDocument, focal: number, truths, labelOf: (label: number) => number) {
  const { motions } = recoverMotion({ ...document, focal: [focal, focal] });
  const estimate = recoverMotion(document).calibration?.cameras[0].focal;
  return {
    errors: truths.map((truth, k) =>
      poseError(motions.find(({ label }) => label === labelOf(k + 1))?.motion, truth),
    ),
    focalErrors: estimate ? [100 * Math.abs(estimate / focal - 1)] : [],
  };
}

function summarise(title: string, trials: ReturnType<typeof judge>[]) {
  const errors = trials.flatMap((trial) => trial.errors).sort((a, b) => a - b);
  const focals = trials.flatMap((trial) => trial.focalErrors).sort((a, b) => a - b);
  const middle = (sorted: number[]) =>
    (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
  return [
    title,
    errors.length,
    ...[middle(errors), errors[Math.ceil(0.9 * errors.length) - 1], errors.at(-1)].map((it) =>
      fixed(it),
    ),
    `${focals.length} of ${trials.length}`,
    ...(focals.length > 0 ? [middle(focals), focals.at(-1)].map((it) => `${fixed(it, 1)}%`) : []),
  ];
}
