import type { Model } from "../../geometry/model.ts";
import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { PaperKernel, type Ranking } from "../../kernels/paper-kernel.ts";
import type { PointSet } from "../../points.ts";
import type { VertexSet } from "../vertex-set.ts";
import type { Hyperedge, Hypothesis, WeightedHypothesis } from "./hypergraph.ts";
import { Ikose } from "./ikose.ts";

/** The scale needs a K-th residual and one more, beside those of the sample. */
const MIN_RESIDUALS = 2;

/** Marks a residual to leave out. No squared residual is negative. */
const DROPPED = -1;

/** Hypotheses between two reports of progress. */
const REPORT_EVERY = 500;

/**
 * Step 2: each hypothesis's scale and weight. The points of its own sample fit exactly and say
 * nothing of the noise, so they count towards neither.
 *
 * @param rank K. It is lowered if there are not that many other points.
 */
export function weighHypotheses(
  points: PointSet,
  model: Model,
  hypotheses: readonly Hypothesis[],
  rank: number,
  onShareDone?: (share: number) => void,
): WeightedHypothesis[] {
  const otherCount = points.count - model.sampleSize;
  if (otherCount < MIN_RESIDUALS) return [];
  const ikose = new Ikose(Math.min(rank, otherCount - 1), otherCount);
  const kernel = new PaperKernel(model, points);
  const weighted: WeightedHypothesis[] = [];
  hypotheses.forEach(({ sample, parameters }, index) => {
    if (index % REPORT_EVERY === 0) onShareDone?.(index / hypotheses.length);
    dropRows(kernel.measure(parameters), sample);
    const others = kernel.rank(otherCount);
    const scale = ikose.scaleOf(others);
    if (!Number.isFinite(scale)) return;
    weighted.push({ sample, parameters, scale, weight: hyperedgeWeight(others, scale) });
  });
  return weighted;
}

/**
 * Overwrites these distinct rows with the last values, so that all other rows' values come first.
 */
function dropRows(values: Float64Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) values[rows[i]] = DROPPED;
  for (let i = 0, end = values.length; i < rows.length; i++) {
    if (rows[i] >= values.length - rows.length) continue;
    do end--;
    while (values[end] === DROPPED);
    values[rows[i]] = values[end];
  }
}

/** Step 2: connects each hypothesis to the points within `inlierScales` scales of it. */
export function expandHyperedges(
  points: PointSet,
  model: Model,
  hypotheses: readonly WeightedHypothesis[],
  inlierScales: number,
): Hyperedge[] {
  const inliersOf = inlierFinder(points, model, inlierScales);
  return hypotheses.map(({ sample, parameters, scale, weight }) => {
    return { sample, parameters, scale, weight, vertices: inliersOf({ parameters, scale }) };
  });
}

/** Finds the rows within `inlierScales` scales of a model. */
export function inlierFinder(
  points: PointSet,
  model: Model,
  inlierScales: number,
): (of: ScaledModel) => VertexSet {
  const kernel = new PaperKernel(model, points);
  return ({ parameters, scale }) => {
    kernel.measure(parameters);
    return kernel.rowsUnder((inlierScales * scale) ** 2);
  };
}

/** ∫ KM(λ)² dλ and ∫ λ² KM(λ) dλ over −1 … 1. */
const KERNEL_ROUGHNESS = 3 / 5;
const KERNEL_VARIANCE = 1 / 5;

/** Equation 3. */
export function bandwidth(scale: number, vertexCount: number): number {
  return ((243 * KERNEL_ROUGHNESS) / (35 * vertexCount * KERNEL_VARIANCE)) ** 0.2 * scale;
}

/** Equations 1 and 2: the kernel density of the residuals at 0, over the scale. */
export function hyperedgeWeight(residuals: Ranking, scale: number): number {
  const { count } = residuals;
  const width = bandwidth(scale, count);
  return residuals.sumEpanechnikov(width * width) / (count * scale * width);
}
