import type { Model } from "../../geometry/model.ts";
import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { PaperKernel } from "../../kernels/paper-kernel.ts";
import type { PointSet } from "../../points.ts";
import type { VertexSet } from "../vertex-set.ts";
import type { Hyperedge, Hypothesis, WeightedHypothesis } from "./hypergraph.ts";
import { Ikose } from "./ikose.ts";
import { hyperedgeWeight } from "./weight.ts";

/** The scale needs a K-th residual and one more, beside those of the sample. */
const LEAST_RESIDUALS = 2;

/** No squared residual has this value. */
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
  if (otherCount < LEAST_RESIDUALS) return [];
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

/** Fills the places of these distinct rows with the last values, so that the first ones are all the others. */
function dropRows(values: Float64Array, rows: Int32Array): void {
  for (let i = 0; i < rows.length; i++) values[rows[i]] = DROPPED;
  for (let i = 0, end = values.length; i < rows.length; i++) {
    if (rows[i] >= values.length - rows.length) continue;
    do end--;
    while (values[end] === DROPPED);
    values[rows[i]] = values[end];
  }
}

/** Step 2: connects each hypothesis to the points within `reach` scales of it. */
export function expandHyperedges(
  points: PointSet,
  model: Model,
  hypotheses: readonly WeightedHypothesis[],
  reach: number,
): Hyperedge[] {
  const inliersOf = inlierFinder(points, model, reach);
  return hypotheses.map(({ sample, parameters, scale, weight }) => {
    return { sample, parameters, scale, weight, vertices: inliersOf({ parameters, scale }) };
  });
}

/** Finds the rows within `reach` scales of a model. */
export function inlierFinder(
  points: PointSet,
  model: Model,
  reach: number,
): (of: ScaledModel) => VertexSet {
  const kernel = new PaperKernel(model, points);
  return ({ parameters, scale }) => {
    kernel.measure(parameters);
    return kernel.rowsUnder((reach * scale) ** 2);
  };
}
