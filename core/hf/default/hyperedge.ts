import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { HISTOGRAM_BINS } from "../../kernels/residual-kernel.ts";
import type { Problem } from "./problem.ts";

/** A model with the band around it that holds its inliers. */
export interface Band extends ScaledModel {
  /** The squared half-width of the band. */
  readonly limit: number;
  /** The log-likelihood ratio of so many points in the band against uniform outliers, in nats. */
  readonly weight: number;
  /** The logarithm of how many times denser than uniform outliers the band is. */
  readonly density: number;
  /** The weight less a price for each point, by which bands of one model are compared. */
  readonly net: number;
}

export interface Hyperedge extends Band {
  readonly members: Int32Array;
}

/** A band's half-width in scales, as in IKOSE. */
const BAND_SCALES = 2.5;

/**
 * Gives a model the band that outliers are least likely to have filled by chance. The points that it
 * was solved from lie in any band, so they do not count. Leaves its residuals in the kernel.
 */
export function weigh(problem: Problem, parameters: Float64Array): Band {
  const { kernel, model, points, tuning, background } = problem;
  let limit = tuning.widestBand ** 2;
  kernel.measure(parameters);
  const bins = kernel.histogram(limit);
  let inside = -model.sampleSize;
  for (let bin = 0; bin < HISTOGRAM_BINS; bin++) inside += bins[bin];

  const total = points.count - model.sampleSize;
  const narrowest = (BAND_SCALES * tuning.leastScale) ** 2;
  let expected = total * problem.widestVolume * background.density(parameters);
  let best = { limit, weight: 0, density: 0, net: 0 };
  for (let bin = 0; bin < HISTOGRAM_BINS && inside > 0 && limit >= narrowest; bin++) {
    if (inside > expected) {
      const density = Math.log(inside / expected);
      const outside = total - inside;
      const rest = outside > 0 ? outside * Math.log(outside / (total - expected)) : 0;
      const weight = inside * density + rest;
      // Between bands that chance cannot explain, each point must earn its place in the wider one.
      const net = weight - tuning.bandPenalty * inside;
      const isBetter =
        best.weight < tuning.leastWeight
          ? weight > best.weight
          : weight >= tuning.leastWeight && net > best.net;
      if (isBetter) best = { limit, weight, density, net };
    }
    inside -= bins[bin];
    expected *= problem.halvedVolume;
    limit /= 2;
  }
  const { weight, density, net } = best;
  const scale = Math.sqrt(best.limit) / BAND_SCALES;
  return { parameters, scale, limit: best.limit, weight, density, net };
}
