import { precisionsOf, PINHOLE, undistort, type Lens } from "../../geometry/lens.ts";
import type { Model } from "../../geometry/model.ts";
import { LabelKernel } from "../../kernels/label-kernel.ts";
import {
  nearestNeighbours,
  neighbourGraph,
  type NearestNeighbours,
  type NeighbourGraph,
} from "../../kernels/neighbour-kernel.ts";
import { ResidualKernel } from "../../kernels/residual-kernel.ts";
import { viewOf, type PointSet } from "../../points.ts";
import { Random } from "../../random.ts";
import type { Locks } from "../locks.ts";
import { agreementOf, coherenceOf } from "./neighbourhood.ts";
import { OutlierDensity } from "./outlier-density.ts";
import type { Tuning } from "./tuning.ts";

/**
 * The most rows that the search runs on. With more, it runs on a sample, and then again on the rows
 * that the sample's structures do not explain.
 */
export const SEARCH_ROWS = 2500;
/** Rows that are enough to fit a structure while it is searched for. Any prefix is a fair sample. */
export const SAMPLE_ROWS = 200;
/** The number of neighbours in the Potts term. Sampling walks through twice as many. */
export const DEGREE = 8;
/** Nats. A move that is rejected by more than this adds nothing to the doubt. */
export const SAFE_MARGIN = 300;

/** One residual of a row. A structure fits a model to each, and their likelihoods multiply. */
export interface Term {
  readonly model: Model;
  /** The number of directions in which the residual counts. */
  readonly axes: number;
}

/** Indices into a list of terms: the model's own residual, and an object's parallax. */
export const OWN = 0;
export const PARALLAX = 1;

/** What every stage of one fit works on. */
export interface Problem {
  /** The points as they were given. */
  readonly observed: PointSet;
  readonly lens: Lens;
  /** The points without the lens's distortion, to which models are fitted. */
  readonly points: PointSet;
  readonly model: Model;
  readonly tuning: Tuning;
  readonly terms: readonly Term[];
  /** Its offsets are the rows' coherence, and its biases their weighted agreement. */
  readonly kernel: ResidualKernel;
  readonly locks: Locks | null;
  readonly random: Random;
  readonly outlierDensity: OutlierDensity;
  /** In the joint space of all views, where a mismatch is isolated. */
  readonly nearest: NearestNeighbours;
  readonly coherence: Float32Array;
  /** The sum of that: about the number of correct matches. */
  readonly coherentCount: number;
  readonly graph: NeighbourGraph;
  /**
   * The neighbours in each view by itself. Empty for models whose structures may overlap in a view.
   */
  readonly viewGraphs: readonly NeighbourGraph[];
  /** The Markov random field on these graphs. */
  readonly field: LabelKernel;
  /** For each row, the least energy by which a move that would relabel it was rejected, in nats. */
  readonly margins: Float32Array;
}

export function createProblem(
  points: PointSet,
  model: Model,
  tuning: Tuning,
  seed: number,
): Problem {
  const { count } = points;
  const nearest = nearestNeighbours(model.neighbourSpace?.(points) ?? points, 2 * DEGREE);
  const coherence = coherenceOf(points, nearest);
  const coherentCount = coherence.reduce((sum, value) => sum + value, 1);
  const denseness = coherentCount / (coherentCount + tuning.sparseCount);
  const graph = neighbourGraph(
    nearest,
    DEGREE,
    coherence.map((it) => denseness * it),
  );
  const hasViews = tuning.interleaving > 0 || tuning.agreement > 0;
  const views = (hasViews ? [0, 1] : []).map((view) =>
    nearestNeighbours(viewOf(points, view), DEGREE),
  );
  const viewGraphs =
    tuning.interleaving > 0 ? views.map((near) => neighbourGraph(near, DEGREE)) : [];
  const kernel = new ResidualKernel(model, points);
  kernel.offsets.set(coherence);
  if (tuning.agreement > 0) {
    kernel.biases.set(agreementOf(points, views, coherence).map((it) => tuning.agreement * it));
  }
  const own = { model, axes: residualAxes(model, points) };
  return {
    observed: points,
    lens: PINHOLE,
    points,
    model,
    tuning,
    terms: tuning.parallaxModel ? [own, { model: tuning.parallaxModel, axes: 1 }] : [own],
    kernel,
    locks: null,
    random: new Random(seed),
    outlierDensity: new OutlierDensity(points, model),
    nearest,
    coherence,
    coherentCount,
    graph,
    viewGraphs,
    field: new LabelKernel(graph, viewGraphs),
    margins: new Float32Array(count).fill(SAFE_MARGIN),
  };
}

/** The same problem under another distortion. The neighbours are kept, since no point moves far. */
export function withLens(problem: Problem, lens: Lens): Problem {
  if (lens === problem.lens) return problem;
  const points = undistort(problem.observed, lens);
  const precisions = precisionsOf(problem.observed, lens);
  const kernel = new ResidualKernel(problem.model, points, precisions, problem.kernel);
  return { ...problem, lens, points, kernel };
}

/** The fewest rows of a structure. Chance alone gives many with one row past a minimal sample. */
export function minSize({ model }: Problem): number {
  return model.sampleSize + 2;
}

/** A track's errors are correlated from frame to frame, so no residual counts as over two axes. */
export function residualAxes(model: Model, { dimension }: PointSet): number {
  return Math.min(2, model.codimension(dimension));
}
