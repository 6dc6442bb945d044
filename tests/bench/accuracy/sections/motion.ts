import { applyFit } from "../../../../core/project/apply-fit.ts";
import type { PairDocument } from "../../../../core/project/document.ts";
import { median } from "../../../../core/order-statistics.ts";
import { fitStructures } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { recoverMotion } from "../../../../core/motion/recover-motion.ts";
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
import { documentOf, fitScene } from "../scene-fits.ts";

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
  const surveyed = [];
  for (const scene of await bench.real("cameras")) {
    const { K1, R, t } = scene.cameras!;
    const fitted = applyFit(documentOf(scene, "fundamental"), await fitScene(scene, "fundamental"));
    const truths = [{ rotation: R, direction: t }];
    surveyed.push(judge({ ...fitted, focal: null }, K1[0], truths, () => 1));
  }
  const rows = [summarise("`cameras`", surveyed)];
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
