import type { Model } from "../../../geometry/model.ts";
import { isSignificant, weigh, type Band } from "./hyperedge.ts";
import type { Problem } from "../problem.ts";
import { hyperedgeKinds } from "../kinds.ts";
import { drawSample } from "./sampling.ts";

export interface Hypothesis {
  readonly sample: Int32Array;
  readonly band: Band;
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
const MOST_BATCHES = 12;
/** A batch that adds less than this share to the rows' best merits has found nothing new. */
const LEAST_NOVELTY = 0.02;

/** Hypotheses of each kind of model. A fixed number of samples is shared out among the kinds. */
export function drawHypotheses(problem: Problem, fixedCount: number | null): Drawn[] {
  const kinds = hyperedgeKinds(problem.model, problem.tuning);
  return kinds.map((kind, index) =>
    drawOfKind(problem, kind, fixedCount && Math.floor((fixedCount + index) / kinds.length)),
  );
}

/**
 * Draws and weighs hypotheses around each row in turn. Unless their number is given, it stops when
 * a batch has barely improved the rows' best hypotheses.
 */
function drawOfKind(problem: Problem, kind: Model, fixedCount: number | null): Drawn {
  const { points, tuning, kernel } = problem;
  const hypotheses: Hypothesis[] = [];
  kernel.holders.fill(-1);
  kernel.scores.fill(0);
  const batch = Math.round(tuning.batch * Math.sqrt(Math.max(1, points.count / USUAL_ROWS)));
  const first = problem.random.below(points.count);
  let total = 0;
  let totalBefore = 0;

  for (let drawn = 0; drawn < (fixedCount ?? batch * MOST_BATCHES); drawn++) {
    if (fixedCount === null && drawn > 0 && drawn % batch === 0) {
      if (drawn > batch && total <= totalBefore * (1 + LEAST_NOVELTY)) break;
      totalBefore = total;
    }
    const sample = drawSample(problem, kind.sampleSize, (first + drawn) % points.count);
    if (!sample) continue;
    for (const parameters of kind.solveMinimal(points, sample)) {
      const band = weigh(problem, kind, parameters);
      hypotheses.push({ sample, band });
      if (!isSignificant(band)) continue;
      // Like the paper's kernel density, this prefers a tight band to a wide one with more points.
      const merit = band.density + Math.log(band.weight);
      total = kernel.claim(band.limit, merit, hypotheses.length - 1, total);
    }
  }
  return { hypotheses, bestOfRow: kernel.holders.slice() };
}
