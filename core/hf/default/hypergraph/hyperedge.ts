import type { Model } from "../../../geometry/model.ts";
import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { HISTOGRAM_BINS } from "../../../kernels/residual-kernel.ts";
import { INLIER_SCALES } from "../../paper/ikose.ts";
import { residualAxes } from "../kinds.ts";
import type { Problem } from "../problem.ts";

/** A model with the band around it that holds its inliers. */
export interface Band extends ScaledModel {
  readonly kind: Model;
  /** The squared half-width of the band. */
  readonly limit: number;
  /** The log-likelihood ratio of so many points in the band against uniform outliers, in nats. */
  readonly weight: number;
  /** The logarithm of how many times denser than uniform outliers the band is. */
  readonly density: number;
  /** The logarithm of its points, less the price of its width. Bands of one model are compared by it. */
  readonly net: number;
}

export interface Hyperedge extends Band {
  readonly members: Int32Array;
}

/** Chance alone gives the best of some thousand hypotheses about this weight, over all their bands. */
const LEAST_WEIGHT = 9;
/** A narrower band would part matches by the rounding of their keypoints. */
const NARROWEST_BAND = 3.7e-4;
/** A wider band must hold more points in proportion to this power of its volume. */
const WIDTH_PRICE = 0.25;

export function isSignificant({ weight }: Pick<Band, "weight">): boolean {
  return weight >= LEAST_WEIGHT;
}

/**
 * Gives a model the band that outliers are least likely to have filled by chance. The points that it
 * was solved from lie in any band, so they do not count. Leaves its residuals in the kernel.
 */
export function weigh(problem: Problem, kind: Model, parameters: Float64Array): Band {
  const { kernel, points, tuning, background } = problem;
  // A simple motion only approximates an object, so its band may be wider.
  const widest = tuning.widestBand * (kind === problem.model ? 1 : 2);
  let limit = widest ** 2;
  kernel.measure(parameters, kind);
  const bins = kernel.histogram(limit);
  let inside = -kind.sampleSize;
  for (let bin = 0; bin < HISTOGRAM_BINS; bin++) inside += bins[bin];

  const total = points.count - kind.sampleSize;
  const narrowest = NARROWEST_BAND ** 2;
  const axes = residualAxes(kind, points);
  const isStrip = axes === 1;
  const volume = isStrip ? 2 * widest : Math.PI * limit;
  let expected = total * volume * background.density(parameters);
  const best = { kind, parameters, scale: 0, limit, weight: 0, density: 0, net: 0 };
  for (let bin = 0; bin < HISTOGRAM_BINS && inside > 0 && limit >= narrowest; bin++) {
    // A band loses to the next narrower one if that holds the same points.
    const isBeaten = bins[bin] === 0 && bin + 1 < HISTOGRAM_BINS && limit / 2 >= narrowest;
    const net =
      inside > expected && !isBeaten
        ? Math.log(inside) - (WIDTH_PRICE * axes * Math.log(limit)) / 2
        : null;
    // Between bands that chance cannot explain, each point must earn its place in the wider one.
    if (net !== null && (!isSignificant(best) || net > best.net)) {
      const density = Math.log(inside / expected);
      const outside = total - inside;
      const rest = outside > 0 ? outside * Math.log(outside / (total - expected)) : 0;
      const weight = inside * density + rest;
      if (weight >= LEAST_WEIGHT || weight > best.weight) {
        best.limit = limit;
        best.weight = weight;
        best.density = density;
        best.net = net;
      }
    }
    inside -= bins[bin];
    expected *= isStrip ? Math.SQRT1_2 : 0.5;
    limit /= 2;
  }
  best.scale = Math.sqrt(best.limit) / INLIER_SCALES;
  return best;
}
