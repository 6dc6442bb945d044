/**
 * `--model auto` for labelled rows. It tests whether the labelled structures move independently,
 * and leaves the labels unchanged.
 */
import { NO_REFERENCE, OUTLIER } from "../project/document.ts";
import { rowsByLabel, sampleLabelled } from "../project/rows.ts";
import { compareLabels } from "../project/compare-labels.ts";
import { fitModel, residualsTo } from "../geometry/fit-model.ts";
import { modelsFor, type ModelName } from "../geometry/model-name.ts";
import { mapPoints, normalisingMapByView } from "../geometry/normalisation.ts";
import { relativeMotion } from "../geometry/relative-motion.ts";
import { SUITABLE_SHARE, TRACKS, type ModelChoice } from "../hf/auto-model.ts";
import { fitStructures } from "../hf/fit.ts";
import { commonestLabel } from "../hf/members.ts";
import { DEFAULT_FIT_SETTINGS } from "../hf/settings.ts";
import { median } from "../order-statistics.ts";
import { selectRows, type PointSet } from "../points.ts";

/** The choice is made on at most this many rows of the largest structures, to keep opening quick. */
const SAMPLE = { structures: 20, rows: 1000 };

/** Two estimates of the same noise scale differ by less than this factor; slight parallax exceeds it. */
const MAX_SCALE_RATIO = 1.5;

/** Above this `relativeMotion`, planar structures are separate moving objects, not one rigid scene. */
const MIN_INDEPENDENT_MOTION = 0.42;

/** Two fits that are both right differ by a few labels in a hundred. */
const MIN_ERROR_GAP_PERCENT = 5;

const REASONS = {
  matches: {
    simple: "Chose planes: the labels mark flat surfaces.",
    general: "Chose moving objects: planes do not explain the labels.",
  },
  points: {
    simple: "Chose lines: the labels mark no curves.",
    general: "Chose circles: lines do not explain the labels.",
  },
};

export function chooseModel(points: PointSet, labels: Int32Array): ModelChoice {
  const [simple, general] = modelsFor(points.dimension);
  if (!general) return TRACKS;
  const rows = sampledRows(labels);
  const sample = selectRows(points, rows);
  const structures = [...rowsByLabel(rows.map((row) => labels[row])).values()];
  // Outliers take part in the fit, for its noise estimate, but not in the comparison with the labels.
  const given = rows.map((row) => (labels[row] === OUTLIER ? NO_REFERENCE : labels[row]));
  const labelsBy = (model: ModelName): Int32Array =>
    fitStructures(sample, model, DEFAULT_FIT_SETTINGS).labels;

  const reasons = general === "fundamental" ? REASONS.matches : REASONS.points;
  const isSimple = (members: number[]): boolean => {
    const [first, second] = [simple, general].map((model) => fitModel(model, sample, members));
    if (!first || !second) return first !== null;
    return second.degeneracy !== null && first.scale <= MAX_SCALE_RATIO * second.scale;
  };
  // The general model is degenerate on each such structure.
  const areSimple = structures.every(isSimple) && !moveIndependently(sample, structures);
  if (areSimple || (general === "fundamental" && arePlanesOfOneScene(sample, structures))) {
    return { model: simple, reason: reasons.simple };
  }

  const byGeneral = labelsBy(general);
  if (general === "fundamental" && separates(byGeneral, structures)) {
    return {
      model: general,
      reason: "Chose moving objects: the labelled parts moved differently.",
    };
  }
  const bySimple = labelsBy(simple);
  const errorOf = (found: Int32Array): number => compareLabels(found, given).errorPercent;
  const inlierCount = (found: Int32Array): number =>
    found.filter((label, row) => label !== OUTLIER && given[row] !== NO_REFERENCE).length;
  const simpleFails =
    errorOf(bySimple) - errorOf(byGeneral) > MIN_ERROR_GAP_PERCENT ||
    inlierCount(bySimple) < SUITABLE_SHARE * inlierCount(byGeneral);
  return simpleFails
    ? { model: general, reason: reasons.general }
    : { model: simple, reason: reasons.simple };
}

/** Samples each label equally, so that a small structure is not lost. */
function sampledRows(labels: Int32Array): Int32Array {
  const largest = [...rowsByLabel(labels)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, SAMPLE.structures);
  const sampled = [OUTLIER, ...largest.map(([label]) => label)];
  const share = Math.floor(SAMPLE.rows / sampled.length);
  return Int32Array.from(sampled.flatMap((label) => [...sampleLabelled(labels, label, share)]));
}

/** Whether most structures are far from where the first structure's motion would map them. */
function moveIndependently(points: PointSet, [first, ...rest]: readonly number[][]): boolean {
  const map = points.dimension === 4 ? normalisingMapByView(points) : null;
  if (!map) return false;
  const matches = mapPoints(points, map);
  const moved = rest.filter(
    (rows) => relativeMotion(matches, first, rows) > MIN_INDEPENDENT_MOTION,
  );
  return 2 * moved.length > rest.length;
}

/** Whether each fits its own H and a shared F equally closely. Any two planes that slide share an F. */
function arePlanesOfOneScene(points: PointSet, structures: readonly number[][]): boolean {
  const scene = structures.length > 2 && fitModel("fundamental", points, structures.flat());
  if (!scene) return false;
  return structures.every((rows) => {
    const { scale = Infinity } = fitModel("homography", points, rows) ?? {};
    const residuals = residualsTo("fundamental", scene.parameters, selectRows(points, rows));
    return scale <= MAX_SCALE_RATIO * scene.scale && median(residuals) <= MAX_SCALE_RATIO * scale;
  });
}

/** Whether the fit gives distinct labels to at least two of these structures, and to most of them. */
function separates(found: Int32Array, structures: readonly number[][]): boolean {
  const fittedLabels = structures
    .map((rows) => commonestLabel(found, Int32Array.from(rows)))
    .filter((label) => label !== OUTLIER);
  return new Set(fittedLabels).size > Math.max(1, fittedLabels.length / 2);
}
