import { PINHOLE, undistort, type Lens } from "../../geometry/lens.ts";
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
import { termsOf, type Term } from "./kinds.ts";
import { coherenceOf } from "./neighbourhood.ts";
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
  /** Its offsets are the rows' coherence. */
  readonly kernel: ResidualKernel;
  readonly locks: Locks | null;
  readonly random: Random;
  readonly outlierDensity: OutlierDensity;
  /** In the joint space of all views, where a mismatch is isolated. */
  readonly nearest: NearestNeighbours;
  readonly coherence: Float32Array;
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
  const graph = neighbourGraph(nearest, DEGREE, coherence);
  const viewGraphs = (tuning.exclusion > 0 ? [0, 1] : []).map((view) =>
    neighbourGraph(nearestNeighbours(viewOf(points, view), DEGREE), DEGREE),
  );
  return {
    observed: points,
    lens: PINHOLE,
    points,
    model,
    tuning,
    terms: termsOf(points, model, tuning),
    kernel: kernelOf(model, points, coherence),
    locks: null,
    random: new Random(seed),
    outlierDensity: new OutlierDensity(points, model),
    nearest,
    coherence,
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
  return { ...problem, lens, points, kernel: kernelOf(problem.model, points, problem.coherence) };
}

/** The fewest rows of a structure. Chance alone gives many with one row past a minimal sample. */
export function minSize({ model }: Problem): number {
  return model.sampleSize + 2;
}

function kernelOf(model: Model, points: PointSet, coherence: Float32Array): ResidualKernel {
  const kernel = new ResidualKernel(model, points);
  kernel.offsets.set(coherence);
  return kernel;
}
