import type { Model } from "../../../geometry/model.ts";
import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { HISTOGRAM_BINS, type ResidualKernel } from "../../../kernels/residual-kernel.ts";
import { INLIER_SCALES } from "../../paper/ikose.ts";
import { residualAxes, SAMPLE_ROWS, type Problem } from "../problem.ts";
import { GAP_WEIGHT } from "../neighbourhood.ts";
import { isConnected } from "../tuning.ts";

/** A model with its own inlier threshold, and the significance of its inliers. */
export interface ScoredModel extends ScaledModel {
  readonly kind: Model;
  readonly squaredThreshold: number;
  /** Its inliers, besides its sample. */
  readonly size: number;
  /** The log-likelihood ratio of its inlier count against uniform outliers, in nats. */
  readonly weight: number;
  /** ln(its inlier count / the count that uniform outliers would give). */
  readonly density: number;
  /**
   * ln(its inlier count) less a penalty on the threshold. It ranks the thresholds and re-fits of a
   * model.
   */
  readonly score: number;
}

export interface Hyperedge extends ScoredModel {
  readonly members: Int32Array;
}

/**
 * By chance alone, the best of some thousand hypotheses reaches about this weight at some
 * threshold.
 */
const MIN_WEIGHT = 9;
/** A smaller threshold would separate matches by the rounding of their keypoints. */
const MIN_THRESHOLD = 3.7e-4;

export function isSignificant({ weight }: Pick<ScoredModel, "weight">): boolean {
  return weight >= MIN_WEIGHT;
}

/**
 * Gives a model the threshold whose inlier count is least likely under uniform outliers, as in
 * a-contrario RANSAC. Its own sample fits exactly and does not count. Leaves its residuals in the
 * kernel.
 */
export function weigh(problem: Problem, kind: Model, parameters: Float64Array): ScoredModel {
  const { kernel, points, tuning, outlierDensity } = problem;
  // A simple motion only approximates an object, so its threshold may be larger.
  const largest = tuning.maxThreshold * (kind === problem.model ? 1 : 2);
  let squaredThreshold = largest ** 2;
  kernel.measure(parameters, kind);
  const bins = kernel.histogram(squaredThreshold);
  let inside = -kind.sampleSize;
  for (let bin = 0; bin < HISTOGRAM_BINS; bin++) inside += bins[bin];

  const total = points.count - kind.sampleSize;
  const smallest = MIN_THRESHOLD ** 2;
  const axes = residualAxes(kind, points);
  const isStrip = axes === 1;
  const volume = isStrip ? 2 * largest : Math.PI * squaredThreshold;
  let expected = total * volume * outlierDensity.near(parameters);
  const best = {
    kind,
    parameters,
    scale: 0,
    squaredThreshold,
    size: 0,
    weight: 0,
    density: 0,
    score: 0,
  };
  for (let bin = 0; bin < HISTOGRAM_BINS && inside > 0 && squaredThreshold >= smallest; bin++) {
    // A threshold loses to the next smaller one if that has the same inliers.
    const isBeaten =
      bins[bin] === 0 && bin + 1 < HISTOGRAM_BINS && squaredThreshold / 2 >= smallest;
    const score =
      inside > expected && !isBeaten
        ? Math.log(inside) - (tuning.volumePenalty * axes * Math.log(squaredThreshold)) / 2
        : null;
    // Among significant thresholds the score decides, and among the others the weight.
    if (score !== null && (!isSignificant(best) || score > best.score)) {
      const density = Math.log(inside / expected);
      const outside = total - inside;
      const rest = outside > 0 ? outside * Math.log(outside / (total - expected)) : 0;
      const weight = inside * density + rest;
      if (weight >= MIN_WEIGHT || weight > best.weight) {
        best.squaredThreshold = squaredThreshold;
        best.size = inside;
        best.weight = weight;
        best.density = density;
        best.score = score;
      }
    }
    inside -= bins[bin];
    expected *= isStrip ? Math.SQRT1_2 : 0.5;
    squaredThreshold /= 2;
  }
  best.scale = Math.sqrt(best.squaredThreshold) / INLIER_SCALES;
  return best;
}

/** Each re-fit about doubles the extent of a hypothesis from a sample of neighbours. */
const REFITS = 3;

/** Re-fits a hypothesis to its inliers while it gains weight, so that it spans its structure. */
export function expand(problem: Problem, start: ScoredModel): Hyperedge {
  const { kernel, points } = problem;
  const { kind } = start;
  kernel.measure(start.parameters, kind);
  let scored = start;
  let members = membersOfMeasured(problem, scored);
  for (let refit = 0; refit < REFITS; refit++) {
    weighByResiduals(kernel, members, scored.squaredThreshold);
    const parameters = kind.solveWeighted(points, kernel.members, scored.parameters);
    const next = parameters && weigh(problem, kind, parameters);
    if (!next || !isSignificant(next) || next.score <= scored.score) break;
    scored = next;
    members = membersOfMeasured(problem, scored);
  }
  return { ...scored, members };
}

/** Makes the first of these rows the kernel's members, with less weight near the threshold. */
function weighByResiduals(
  { members, squared }: ResidualKernel,
  rows: Int32Array,
  squaredThreshold: number,
): void {
  members.count = Math.min(rows.length, SAMPLE_ROWS / 2);
  for (let i = 0; i < members.count; i++) {
    members.rows[i] = rows[i];
    members.weights[i] = 1 / (squaredThreshold + 2 * squared[rows[i]]);
  }
}

/** With this many inliers, the strays outside the largest component hardly affect a re-fit. */
const MANY_INLIERS = 500;

/**
 * The inliers of the model last measured. Where structures are connected, only their largest
 * component.
 */
function membersOfMeasured(problem: Problem, { squaredThreshold, kind }: ScoredModel): Int32Array {
  const { kernel, field, tuning, model } = problem;
  const rows = kernel.rowsUnder(squaredThreshold);
  // A model that fixes each row's place is trusted across a gap. One that leaves it a line or a
  // subspace would join unrelated motions.
  const { dimension } = problem.points;
  const minEdgeWeight = 2 * kind.codimension(dimension) === dimension ? 0 : GAP_WEIGHT;
  const isCut = isConnected(tuning) && rows.length < MANY_INLIERS;
  const component = isCut ? field.largestComponent(rows, minEdgeWeight) : null;
  return component && component.length > model.sampleSize ? component : rows.slice();
}
