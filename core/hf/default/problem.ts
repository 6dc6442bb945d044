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
import { Background } from "./background.ts";
import { crowdingOf } from "./crowding.ts";
import { termsOf, type Term } from "./kinds.ts";
import type { Tuning } from "./tuning.ts";

/**
 * The most rows among which structures are searched for. Past it the search runs on a sample, and
 * then again among the rows that the sample's structures leave over.
 */
export const SEARCH_ROWS = 2500;
/** Rows that are enough to fit a structure while it is searched for. Any prefix is a fair sample. */
export const SAMPLE_ROWS = 200;
/** The nearest rows that vote on a row's label: one ring around it. Samples walk through two. */
export const DEGREE = 8;
/** A move that loses by this many nats casts no doubt on the labels. */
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
  /** Its offsets are the rows' crowding. */
  readonly kernel: ResidualKernel;
  readonly locks: Locks | null;
  readonly random: Random;
  readonly background: Background;
  /** In the joint space of all views, where a wrong match is lonely. */
  readonly nearest: NearestNeighbours;
  readonly crowding: Float32Array;
  readonly graph: NeighbourGraph;
  /** The neighbours in each view by itself, or none where structures may share a place. */
  readonly viewGraphs: readonly NeighbourGraph[];
  /** The loops over these graphs. */
  readonly field: LabelKernel;
  /** For each row, the fewest nats by which a move that would have relabelled it was refused. */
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
  const crowding = crowdingOf(points, nearest);
  const graph = neighbourGraph(nearest, DEGREE, crowding);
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
    kernel: kernelOf(model, points, crowding),
    locks: null,
    random: new Random(seed),
    background: new Background(points, model),
    nearest,
    crowding,
    graph,
    viewGraphs,
    field: new LabelKernel(graph, viewGraphs),
    margins: new Float32Array(count).fill(SAFE_MARGIN),
  };
}

/** The same problem behind another lens. No lens moves a point far enough to change its neighbours. */
export function throughLens(problem: Problem, lens: Lens): Problem {
  if (lens === problem.lens) return problem;
  const points = undistort(problem.observed, lens);
  return { ...problem, lens, points, kernel: kernelOf(problem.model, points, problem.crowding) };
}

/** The fewest rows of a structure. With one more than fix its model, chance alone would find many. */
export function leastSize({ model }: Problem): number {
  return model.sampleSize + 2;
}

function kernelOf(model: Model, points: PointSet, crowding: Float32Array): ResidualKernel {
  const kernel = new ResidualKernel(model, points);
  kernel.offsets.set(crowding);
  return kernel;
}
