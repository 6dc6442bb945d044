import { applyFit } from "../../../../core/project/apply-fit.ts";
import type { PairDocument } from "../../../../core/project/document.ts";
import { median } from "../../../../core/order-statistics.ts";
import { fitStructures } from "../../../../core/hf/fit.ts";
import { DEFAULT_FIT_SETTINGS } from "../../../../core/hf/settings.ts";
import { recoverMotion } from "../../../../core/motion/recover-motion.ts";
import { type Motion, motionOf } from "../../../../core/motion/scene.ts";
import {
  corner,
  facade,
  FAULTY_CAMERAS,
  faultyScene,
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
  const rows = [];
  for (const set of ["cameras", "indoor"]) {
    const surveyed = [];
    for (const scene of await bench.real(set)) {
      const { K1, R, t } = scene.cameras!;
      const fitted = applyFit(
        documentOf(scene, "fundamental"),
        await fitScene(scene, "fundamental"),
      );
      const truths = [{ rotation: R, direction: t }];
      surveyed.push(judge({ ...fitted, focal: null }, K1[0], truths, () => 1));
    }
    rows.push(summarise(`\`${set}\``, surveyed));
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
  for (const [title, fault] of Object.entries(FAULTY_CAMERAS)) {
    const trials = SEEDS.map((seed) => {
      const { document, truths } = faultyScene(walk, "fundamental", seed, fault);
      return {
        poses: [judgePose(motionOf(recoverMotion(document), 1), truths[0])],
        focalErrors: null,
      };
    });
    rows.push(summarise(`A walk, true labels, ${title}`, trials));
  }
  return section(
    "Camera motion",
    "The larger of the errors in rotation and direction, in degrees, with the focal length given. A withheld pose counts as 180°. Of the others: how many lie within their uncertainty, and its median. Then without a focal length: how often one is estimated, and how far off.",
    [
      "Scenes",
      "Poses",
      "Median",
      "Nine in ten",
      "Worst given",
      "Covered",
      "Uncertainty",
      "Focal estimated",
      "Median error",
      "Worst",
    ],
    rows,
  );
}

interface Trial {
  readonly poses: ReturnType<typeof judgePose>[];
  /** Per cent. Null if no estimate was tried. */
  readonly focalErrors: number[] | null;
}

/** `labelOf` gives the fit's label for each true one. */
function judge(
  document: PairDocument,
  focal: number,
  truths,
  labelOf: (label: number) => number,
): Trial {
  const found = recoverMotion({ ...document, focal: [focal, focal] });
  const estimate = recoverMotion(document).calibration?.cameras[0].focal;
  return {
    poses: truths.map((truth, k) => judgePose(motionOf(found, labelOf(k + 1)), truth)),
    focalErrors: estimate ? [100 * Math.abs(estimate / focal - 1)] : [],
  };
}

function judgePose(motion: Motion | undefined, truth) {
  return { error: poseError(motion, truth), uncertainty: motion?.uncertainty ?? NaN };
}

function summarise(title: string, trials: Trial[]) {
  const sorted = (values: number[]) => values.sort((a, b) => a - b);
  const middle = (values: number[]) =>
    (values[(values.length - 1) >> 1] + values[values.length >> 1]) / 2;
  const poses = trials.flatMap((trial) => trial.poses);
  const given = poses.filter(({ uncertainty }) => uncertainty >= 0);
  const errors = sorted(poses.map(({ error }) => error));
  const focals = sorted(trials.flatMap((trial) => trial.focalErrors ?? []));
  return [
    title,
    errors.length,
    fixed(middle(errors)),
    fixed(errors[Math.ceil(0.9 * errors.length) - 1]),
    fixed(Math.max(...given.map(({ error }) => error))),
    `${given.filter(({ error, uncertainty }) => error <= uncertainty).length} of ${given.length}`,
    fixed(middle(sorted(given.map(({ uncertainty }) => uncertainty)))),
    ...(trials[0].focalErrors ? [`${focals.length} of ${trials.length}`] : []),
    ...(focals.length > 0 ? [middle(focals), focals.at(-1)].map((it) => `${fixed(it, 1)}%`) : []),
  ];
}
