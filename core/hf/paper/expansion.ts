import type { Model } from "../../geometry/model.ts";
import type { ScaledModel } from "../../geometry/robust-fit.ts";
import type { PointSet } from "../../points.ts";
import type { Hyperedge, Hypothesis, WeightedHypothesis } from "./hypergraph.ts";
import { Ikose } from "./ikose.ts";
import { hyperedgeWeight } from "./weight.ts";

/** The scale needs a K-th residual and one more, beside those of the sample. */
const LEAST_RESIDUALS = 2;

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
  const squared = new Float64Array(points.count);
  const others = squared.subarray(0, otherCount);
  return hypotheses.flatMap(({ sample, parameters }, index) => {
    if (index % REPORT_EVERY === 0) onShareDone?.(index / hypotheses.length);
    model.squaredResiduals(points, parameters, squared);
    let end = points.count;
    for (const row of sample.toSorted().reverse()) squared[row] = squared[--end];
    const scale = ikose.scaleOf(others);
    const weight = hyperedgeWeight(others, scale);
    return Number.isFinite(scale) ? [{ sample, parameters, scale, weight }] : [];
  });
}

/** Step 2: connects each hypothesis to the points within `reach` scales of it. */
export function expandHyperedges(
  points: PointSet,
  model: Model,
  hypotheses: readonly WeightedHypothesis[],
  reach: number,
): Hyperedge[] {
  const inliersOf = inlierFinder(points, model, reach);
  return hypotheses.map((hypothesis) => ({
    ...hypothesis,
    members: inliersOf(hypothesis).slice(),
  }));
}

/** Finds the rows within `reach` scales of a model. Each call overwrites the answer of the last. */
export function inlierFinder(
  points: PointSet,
  model: Model,
  reach: number,
): (of: ScaledModel) => Int32Array {
  const squared = new Float64Array(points.count);
  const inliers = new Int32Array(points.count);
  return ({ parameters, scale }) => {
    model.squaredResiduals(points, parameters, squared);
    const limit = (reach * scale) ** 2;
    let count = 0;
    for (let row = 0; row < points.count; row++) if (squared[row] < limit) inliers[count++] = row;
    return inliers.subarray(0, count);
  };
}
