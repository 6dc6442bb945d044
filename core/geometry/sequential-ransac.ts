/**
 * Sequential RANSAC, the baseline of multi-model fitting: take the model with the most inliers, remove
 * them, and repeat (Fischler and Bolles, 1981). It is given the usual improvements, so that what goes
 * wrong is due to its threshold and its greed: half of the samples are local (NAPSAC: Myatt et al.,
 * 2002), and each winner is re-fitted to its inliers (LO-RANSAC: Chum, Matas and Kittler, 2003).
 */
import { type PointSet, selectRows } from "../points.ts";
import { Random } from "../random.ts";
import type { ModelName } from "./model-name.ts";
import type { Model } from "./model.ts";
import { MODELS } from "./models.ts";
import { everyRow } from "./normalisation.ts";

/** Samples of all rows. Their residuals are stored, and serve every round and every threshold. */
const SHARED_SAMPLES = 2000;
/** Further samples in each round, of the rows that remain. */
const ROUND_SAMPLES = 100;
/** A local sample takes each further row as the nearest to its first of this many random ones. */
const LOCAL_CANDIDATES = 20;
/**
 * The thresholds of successive re-fits, as multiples of the given one. A minimal sample's model is
 * rough, so the first must reach farther.
 */
const REFIT_WIDTHS = [3, 2, 1.5, 1, 1, 1];

/** Under a tight threshold there would be hundreds of rounds. */
export const MAX_ROUNDS = 20;

export interface RansacRun {
  readonly threshold: number;
  /** The round, from 1, in which each row was removed; 0 if it never was. */
  readonly labels: Int32Array;
  /** In the order found. */
  readonly structures: readonly { readonly parameters: number[]; readonly size: number }[];
}

interface Consensus {
  readonly parameters: Float64Array;
  readonly inliers: Int32Array;
}

/** A model with fewer inliers ends a run: any minimal sample fits itself, and a few rows by chance. */
export function leastInliers(model: ModelName): number {
  return 2 * MODELS[model].sampleSize;
}

/** One run for each threshold. Memory grows by up to 24 kB for each row, so thin out a large set. */
export function sequentialRansac(input: {
  points: PointSet;
  model: ModelName;
  thresholds: readonly number[];
  seed: number;
}): RansacRun[] {
  const { points, thresholds, seed } = input;
  const model = MODELS[input.model];
  const squared = new Float64Array(points.count);
  const shared = drawModels(model, points, SHARED_SAMPLES, new Random(seed)).map((parameters) => {
    model.squaredResiduals(points, parameters, squared);
    return { parameters, squared: new Float32Array(squared) };
  });

  return thresholds.map((threshold) => {
    const random = new Random(seed + 1);
    const labels = new Int32Array(points.count);
    const structures: RansacRun["structures"][number][] = [];
    // Inliers only ever leave, so an old count is an upper bound, and few need counting again.
    const bounds = new Int32Array(shared.length).fill(points.count);
    let remaining = Int32Array.from(labels.keys());
    while (structures.length < MAX_ROUNDS && remaining.length >= leastInliers(model.name)) {
      let [leader, most] = [-1, 0];
      for (let i = 0; i < shared.length; i++) {
        if (bounds[i] > most) bounds[i] = countUnder(shared[i].squared, remaining, threshold ** 2);
        if (bounds[i] > most) [leader, most] = [i, bounds[i]];
      }
      const rest = selectRows(points, remaining);
      const candidates = drawModels(model, rest, ROUND_SAMPLES, random);
      if (leader >= 0) candidates.push(shared[leader].parameters);
      const best = bestConsensus(model, rest, candidates, threshold);
      if (!best || best.inliers.length < leastInliers(model.name)) break;
      structures.push({ parameters: Array.from(best.parameters), size: best.inliers.length });
      for (const row of best.inliers) labels[remaining[row]] = structures.length;
      remaining = remaining.filter((row) => labels[row] === 0);
    }
    return { threshold, labels, structures };
  });
}

/** The run as it would have been, had it stopped at the first model with fewer inliers. */
export function stopUnder(run: RansacRun, minInliers: number): RansacRun {
  const rounds = run.structures.findIndex(({ size }) => size < minInliers);
  if (rounds < 0) return run;
  const labels = run.labels.map((round) => (round <= rounds ? round : 0));
  return { ...run, labels, structures: run.structures.slice(0, rounds) };
}

function drawModels(
  model: Model,
  points: PointSet,
  samples: number,
  random: Random,
): Float64Array[] {
  if (points.count < model.sampleSize) return [];
  const models: Float64Array[] = [];
  const sample = new Int32Array(model.sampleSize);
  for (let drawn = 0; drawn < samples; drawn++) {
    sample.fill(-1);
    sample[0] = random.below(points.count);
    for (let slot = 1; slot < sample.length; slot++) {
      sample[slot] = nextRow(points, sample, drawn % 2 === 0 ? 1 : LOCAL_CANDIDATES, random);
    }
    models.push(...model.solveMinimal(points, sample));
  }
  return models;
}

/** Of so many random rows outside the sample, the nearest to its first. */
function nextRow(points: PointSet, sample: Int32Array, candidates: number, random: Random): number {
  let [nearest, least] = [-1, Infinity];
  for (let tried = 0; tried < candidates;) {
    const row = random.below(points.count);
    if (sample.includes(row)) continue;
    tried++;
    const distance = squaredDistance(points, sample[0], row);
    if (nearest < 0 || distance < least) [nearest, least] = [row, distance];
  }
  return nearest;
}

/** The mean over the coordinates that both rows have, since tracks may have gaps. */
function squaredDistance({ coordinates, dimension }: PointSet, a: number, b: number): number {
  let sum = 0;
  let seen = 0;
  for (let axis = 0; axis < dimension; axis++) {
    const gap = coordinates[a * dimension + axis] - coordinates[b * dimension + axis];
    if (Number.isNaN(gap)) continue;
    sum += gap * gap;
    seen++;
  }
  return seen > 0 ? sum / seen : Infinity;
}

function countUnder(squared: Float32Array | Float64Array, rows: Int32Array, limit: number): number {
  let count = 0;
  for (let i = 0; i < rows.length; i++) count += Number(squared[rows[i]] < limit);
  return count;
}

/** The candidate with the most inliers, or a re-fit of it that has more. */
function bestConsensus(
  model: Model,
  points: PointSet,
  candidates: readonly Float64Array[],
  threshold: number,
): Consensus | null {
  const { rows, weights } = everyRow(points.count);
  const squared = new Float64Array(points.count);
  const within = (limit: number): Int32Array => rows.filter((row) => squared[row] < limit ** 2);
  const better = (best: Consensus | null, parameters: Float64Array): Consensus | null => {
    model.squaredResiduals(points, parameters, squared);
    const count = countUnder(squared, rows, threshold ** 2);
    return count > (best?.inliers.length ?? 0) ? { parameters, inliers: within(threshold) } : best;
  };

  let best = candidates.reduce(better, null);
  let latest = best?.parameters ?? null;
  for (const width of REFIT_WIDTHS) {
    if (!latest) break;
    model.squaredResiduals(points, latest, squared);
    const members = within(width * threshold);
    latest = model.solveWeighted(points, { rows: members, weights, count: members.length }, latest);
    if (latest) best = better(best, latest);
  }
  return best;
}
