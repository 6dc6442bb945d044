/**
 * Of two models that suit the same rows, the second (F, a circle) has the first (H, a line) as a
 * special case, so it always fits at least as well. The plain one is chosen if it fits well enough.
 */
import { rowsByLabel } from "../document/rows.ts";
import { fitModel } from "../geometry/fit-model.ts";
import { modelsFor, type ModelName } from "../geometry/model-name.ts";
import { MODELS } from "../geometry/models.ts";
import { rowOf, selectRows, type PointSet } from "../points.ts";

/**
 * The plain model's noise over the freer one's. Real walls reach 3, since F also absorbs lens
 * distortion and relief, so between these two ratios `FLAT_SHARE` decides.
 */
const RATIO = { harmless: 1.5, decisive: 4 };

/** Noise over a structure's radius: the relief of a building's wall is less, a toy's is more. */
const FLAT_SHARE = 0.0125;

/** Flat objects fit homographies too. Past this `tear` they are not the walls of one scene. */
const LEAST_TEAR = 0.42;

/** Fewer rows than this fit the freer model too closely to tell. */
const TELLING_ROWS = 12;

/** The largest structures, and rows of each, that are enough to judge by. */
const JUDGED = { structures: 20, rows: 500 };

/** The model that the labelled structures follow: planes or motions, lines or circles. */
export function chooseModel(points: PointSet, labels: Int32Array): ModelName {
  const [plain, freer] = modelsFor(points.dimension);
  if (!freer) return plain;
  const largest = [...rowsByLabel(labels).values()]
    .filter((rows) => rows.length >= TELLING_ROWS)
    .sort((a, b) => b.length - a.length)
    .slice(0, JUDGED.structures);
  if (wentTheirOwnWays(points, freer, largest)) return freer;
  const misfits = largest.flatMap((all) => {
    const stride = Math.ceil(all.length / JUDGED.rows);
    const rows = all.filter((_, index) => index % stride === 0);
    const [first, second] = [plain, freer].map((model) => fitModel(model, points, rows));
    if (!first || !second) return [];
    const share = first.scale / radiusOf(selectRows(points, rows));
    return [{ ratio: first.scale / second.scale, share }];
  });
  const ratio = geometricMean(misfits.map((misfit) => misfit.ratio));
  const share = geometricMean(misfits.map((misfit) => misfit.share));
  return ratio > (share > FLAT_SHARE ? RATIO.harmless : RATIO.decisive) ? freer : plain;
}

/** Whether most of the structures moved unlike the first. */
function wentTheirOwnWays(
  points: PointSet,
  name: ModelName,
  [first, ...rest]: number[][],
): boolean {
  const torn = rest.filter((rows) => (MODELS[name].tear?.(points, first, rows) ?? 0) > LEAST_TEAR);
  return 2 * torn.length > rest.length;
}

/** The root-mean-square distance from the centre, in the first view. */
function radiusOf(points: PointSet): number {
  const spreads = [0, 1].map((axis) => {
    const values = Array.from({ length: points.count }, (_, row) => rowOf(points, row)[axis]);
    const centre = mean(values);
    return mean(values.map((value) => (value - centre) ** 2));
  });
  return Math.sqrt(spreads[0] + spreads[1]);
}

function geometricMean(values: readonly number[]): number {
  return Math.exp(mean(values.map(Math.log)));
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
