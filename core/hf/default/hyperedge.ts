import { HISTOGRAM_BINS } from "../../kernels/residual-kernel.ts";
import { logBallVolume } from "./likelihood.ts";
import type { Problem } from "./problem.ts";

/** A hypothesis with the band around it that holds its inliers. */
export interface Band {
  readonly parameters: Float64Array;
  /** The squared half-width of the band. */
  readonly limit: number;
  /** The log-likelihood ratio of so many points in the band against uniform outliers, in nats. */
  readonly weight: number;
  /** The logarithm of how many times denser than uniform outliers the band is. */
  readonly density: number;
}

export interface Hyperedge extends Band {
  readonly members: Int32Array;
}

/**
 * Gives a hypothesis the band that outliers are least likely to have filled by chance. The points
 * that it was solved from lie in any band, so they do not count. Leaves its residuals in the kernel.
 */
export function weigh(problem: Problem, parameters: Float64Array): Band {
  const { kernel, model, points, tuning } = problem;
  const { residualAxes, widestBand, leastScale, bandScales } = tuning;
  kernel.measure(parameters);
  const bins = kernel.histogram(widestBand ** 2);
  let inside = -model.sampleSize;
  for (let bin = 0; bin < HISTOGRAM_BINS; bin++) inside += bins[bin];

  const total = points.count - model.sampleSize;
  const volume = Math.exp(logBallVolume(residualAxes)) * widestBand ** residualAxes;
  let expected = total * volume * problem.background.density(parameters);
  const shrink = 2 ** (-residualAxes / 2);
  let limit = widestBand ** 2;
  let best = { parameters, limit, weight: 0, density: 0 };
  for (let bin = 0; bin < HISTOGRAM_BINS && inside > 0; bin++) {
    if (limit < (bandScales * leastScale) ** 2) break;
    if (inside > expected) {
      const density = Math.log(inside / expected);
      const outside = total - inside;
      const rest = outside > 0 ? outside * Math.log(outside / (total - expected)) : 0;
      const weight = inside * density + rest;
      if (weight > best.weight) best = { parameters, limit, weight, density };
    }
    inside -= bins[bin];
    expected *= shrink;
    limit /= 2;
  }
  return best;
}

/** The rows inside a band, given its model's squared residuals. */
export function rowsWithin(problem: Problem, squared: Float32Array, limit: number): Int32Array {
  const { rows } = problem.scratch;
  let count = 0;
  for (let row = 0; row < squared.length; row++) if (squared[row] < limit) rows[count++] = row;
  return rows.slice(0, count);
}
