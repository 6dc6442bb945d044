/**
 * `auto` for rows that are labelled already. It asks the same of them as of any rows, whether
 * several things moved differently, but the labels say what the things are. They stay as they are.
 */
import { NO_REFERENCE, OUTLIER } from "../project/document.ts";
import { rowsByLabel, sampleLabelled } from "../project/rows.ts";
import { compareLabels } from "../project/compare-labels.ts";
import { fitModel } from "../geometry/fit-model.ts";
import { modelsFor, type ModelName } from "../geometry/model-name.ts";
import { mapPoints, normalisingMapByView } from "../geometry/normalisation.ts";
import { relativeMotion } from "../geometry/relative-motion.ts";
import { SUITABLE_SHARE, TRACKS, type ModelChoice } from "../hf/auto-model.ts";
import { fitStructures } from "../hf/fit.ts";
import { commonestLabel } from "../hf/members.ts";
import { DEFAULT_FIT_SETTINGS } from "../hf/settings.ts";
import { selectRows, type PointSet } from "../points.ts";

/** So that a file of any size opens at once, the largest structures share this many rows. */
const JUDGED = { structures: 20, rows: 1000 };

/** Two estimates of one noise differ by less than this factor. Slight relief gives more. */
const SAME_NOISE = 1.5;

/** Past this `relativeMotion`, flat things were moved about, and are not the walls of one scene. */
const MOVED_ABOUT = 0.42;

/** Two fits that are both right differ by a few labels in a hundred. */
const CLEAR_LEAD_PERCENT = 5;

const REASONS = {
  matches: {
    plain: "Chose planes: the labels mark flat surfaces.",
    freer: "Chose moving objects: planes do not explain the labels.",
  },
  points: {
    plain: "Chose lines: the labels mark no curves.",
    freer: "Chose circles: lines do not explain the labels.",
  },
};

export function chooseModel(points: PointSet, labels: Int32Array): ModelChoice {
  const [plain, freer] = modelsFor(points.dimension);
  if (!freer) return TRACKS;
  const rows = judgedRows(labels);
  const sample = selectRows(points, rows);
  const structures = [...rowsByLabel(rows.map((row) => labels[row])).values()];
  // Outliers show a fit how noisy the rest are, but what it makes of them says nothing of the labels.
  const given = rows.map((row) => (labels[row] === OUTLIER ? NO_REFERENCE : labels[row]));
  const labelsBy = (model: ModelName): Int32Array =>
    fitStructures(sample, model, DEFAULT_FIT_SETTINGS).labels;

  const reasons = freer === "fundamental" ? REASONS.matches : REASONS.points;
  const isPlain = (members: number[]): boolean => {
    const [first, second] = [plain, freer].map((model) => fitModel(model, sample, members));
    if (!first || !second) return first !== null;
    return second.degeneracy !== null && first.scale <= SAME_NOISE * second.scale;
  };
  // The freer model would be undetermined for every one of such structures.
  if (structures.every(isPlain) && !wentTheirOwnWays(sample, structures)) {
    return { model: plain, reason: reasons.plain };
  }

  const byFreer = labelsBy(freer);
  if (freer === "fundamental" && keepsApart(byFreer, structures)) {
    return { model: freer, reason: "Chose moving objects: the labelled parts moved differently." };
  }
  const byPlain = labelsBy(plain);
  const errorOf = (found: Int32Array): number => compareLabels(found, given).errorPercent;
  const held = (found: Int32Array): number =>
    found.filter((label, row) => label !== OUTLIER && given[row] !== NO_REFERENCE).length;
  const plainFails =
    errorOf(byPlain) - errorOf(byFreer) > CLEAR_LEAD_PERCENT ||
    held(byPlain) < SUITABLE_SHARE * held(byFreer);
  return plainFails
    ? { model: freer, reason: reasons.freer }
    : { model: plain, reason: reasons.plain };
}

/** An equal share for each label, so that a small structure is not thinned away. */
function judgedRows(labels: Int32Array): Int32Array {
  const largest = [...rowsByLabel(labels)]
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, JUDGED.structures);
  const judged = [OUTLIER, ...largest.map(([label]) => label)];
  const share = Math.floor(JUDGED.rows / judged.length);
  return Int32Array.from(judged.flatMap((label) => [...sampleLabelled(labels, label, share)]));
}

/** Whether most of the structures moved far from where the first one's motion would take them. */
function wentTheirOwnWays(points: PointSet, [first, ...rest]: readonly number[][]): boolean {
  const map = points.dimension === 4 ? normalisingMapByView(points) : null;
  if (!map) return false;
  const matches = mapPoints(points, map);
  const moved = rest.filter((rows) => relativeMotion(matches, first, rows) > MOVED_ABOUT);
  return 2 * moved.length > rest.length;
}

/** Whether several of these structures, and most of them, lie in found ones of their own. */
function keepsApart(found: Int32Array, structures: readonly number[][]): boolean {
  const homes = structures
    .map((rows) => commonestLabel(found, Int32Array.from(rows)))
    .filter((label) => label !== OUTLIER);
  return new Set(homes).size > Math.max(1, homes.length / 2);
}
