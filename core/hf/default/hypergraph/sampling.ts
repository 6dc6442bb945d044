import type { Model } from "../../../geometry/model.ts";
import type { Problem } from "../problem.ts";
import { isConnected } from "../tuning.ts";
import { isSignificant, weigh, type ScoredModel } from "./hyperedge.ts";

export interface Hypothesis {
  readonly sample: Int32Array;
  readonly scored: ScoredModel;
}

/** The hypotheses of one kind of model. */
export interface Drawn {
  readonly hypotheses: readonly Hypothesis[];
  /** For each row, the index of the best hypothesis that holds it, or −1. */
  readonly bestOfRow: Int32Array;
}

/** The size of problem for which `Tuning` gives its batch. Past it the batch grows with the root. */
const USUAL_ROWS = 300;
/** Bounds the time where every batch finds something, as it does among nothing but outliers. */
const MAX_BATCHES = 12;
/**
 * Sampling stops after a batch that adds less than this share to the sum of the rows' best merits.
 */
const MIN_NOVELTY = 0.02;
/** A larger structure, once found, gets only as many samples as one of this many rows. */
const WELL_SAMPLED = 300;

/** Hypotheses of each kind of model. A fixed number of samples is shared out among the kinds. */
export function drawHypotheses(problem: Problem, fixedCount: number | null): Drawn[] {
  const kinds = [...problem.tuning.simplerKinds, problem.model];
  return kinds.map((kind, index) =>
    drawOfKind(problem, kind, fixedCount && Math.floor((fixedCount + index) / kinds.length)),
  );
}

/**
 * Draws and weighs hypotheses around each row in turn. Unless their number is given, it stops when
 * a batch has barely improved the rows' best hypotheses.
 */
function drawOfKind(problem: Problem, kind: Model, fixedCount: number | null): Drawn {
  const { points, tuning, kernel, random } = problem;
  const hypotheses: Hypothesis[] = [];
  kernel.bestHypotheses.fill(-1);
  kernel.scores.fill(0);
  const batch = Math.round(tuning.batch * Math.sqrt(Math.max(1, points.count / USUAL_ROWS)));
  const first = random.below(points.count);
  let total = 0;
  let totalBefore = 0;

  for (let drawn = 0; drawn < (fixedCount ?? batch * MAX_BATCHES); drawn++) {
    if (fixedCount === null && drawn > 0 && drawn % batch === 0) {
      if (drawn > batch && total <= totalBefore * (1 + MIN_NOVELTY)) break;
      totalBefore = total;
    }
    const centre = (first + drawn) % points.count;
    const best = kernel.bestHypotheses[centre];
    const isSkipped = best >= 0 && random.next() * hypotheses[best].scored.size > WELL_SAMPLED;
    if (isSkipped && fixedCount === null) continue;
    const sample = drawSample(problem, kind.sampleSize, centre);
    if (!sample) continue;
    for (const parameters of kind.solveMinimal(points, sample)) {
      const scored = weigh(problem, kind, parameters);
      hypotheses.push({ sample, scored });
      if (!isSignificant(scored)) continue;
      // Like the paper's kernel density, this prefers a small threshold to a large one with more
      // inliers.
      const merit = scored.density + Math.log(scored.weight);
      total = kernel.claim(scored.squaredThreshold, merit, hypotheses.length - 1, total);
    }
  }
  return { hypotheses, bestOfRow: kernel.bestHypotheses.slice() };
}

/** Steps of the walks through the neighbours. Short walks stay on a structure; long ones span it. */
const WALK_LENGTHS = [1, 1, 2, 3, 5, 9];

/**
 * A minimal sample that starts with `centre`. The rest is drawn by random walks on the nearest
 * neighbours, which rarely lead to a mismatch. Curves are long, so half of their samples are
 * uniform.
 */
function drawSample(problem: Problem, size: number, centre: number): Int32Array | null {
  const { random, nearest, points, tuning } = problem;
  const isUniform = !isConnected(tuning) && random.next() < 1 / 2;
  const steps = isUniform ? 0 : WALK_LENGTHS[random.below(WALK_LENGTHS.length)];
  const width = Math.min(nearest.size, size + 1 + random.below(nearest.size));
  const sample = new Int32Array(size);
  sample[0] = centre;
  for (let filled = 1, draws = 0; filled < sample.length; draws++) {
    if (draws > nearest.size * size) return null;
    let row = isUniform ? random.below(points.count) : centre;
    for (let step = 0; step < steps; step++) {
      row = nearest.rows[row * nearest.size + random.below(width)];
    }
    let place = 0;
    while (place < filled && sample[place] !== row) place++;
    if (place === filled) sample[filled++] = row;
  }
  return sample;
}
