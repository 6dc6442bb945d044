import type { Model } from "../../geometry/model.ts";
import { ResidualKernel } from "../../kernels/residual-kernel.ts";
import type { PointSet } from "../../points.ts";
import { Random } from "../../random.ts";
import { Background } from "./background.ts";
import { crowdingGains } from "./crowding.ts";
import { logBallVolume } from "./likelihood.ts";
import { nearestNeighbours, type NearestNeighbours } from "./nearest-neighbours.ts";
import { neighbourGraph, type NeighbourGraph } from "./neighbour-graph.ts";
import type { Tuning } from "./tuning.ts";

/**
 * The most rows among which structures are searched for. Past it the search runs on a sample, and
 * then again among the rows that the sample's structures leave over.
 */
export const SEARCH_ROWS = 2500;
/** The neighbours of a row through which samples walk, and the nearest ones that vote on its label. */
const NEIGHBOURS = 16;
const GRAPH_DEGREE = 8;

/** What every stage of one fit works on. */
export interface Problem {
  readonly points: PointSet;
  readonly model: Model;
  readonly tuning: Tuning;
  /** For each row, the label that the user set, or `UNPINNED`. */
  readonly pinned: Int32Array | null;
  readonly random: Random;
  readonly kernel: ResidualKernel;
  readonly background: Background;
  readonly nearest: NearestNeighbours;
  readonly graph: NeighbourGraph;
  /** The volume of the widest band, and the factor by which it shrinks with each histogram bin. */
  readonly widestVolume: number;
  readonly halvedVolume: number;
  /** Room for the rows and weights of one re-fit. */
  readonly scratch: { readonly rows: Int32Array; readonly weights: Float64Array; count: number };
}

export function createProblem(
  points: PointSet,
  model: Model,
  tuning: Tuning,
  seed: number,
): Problem {
  const { count } = points;
  const nearest = nearestNeighbours(model.neighbourSpace?.(points) ?? points, NEIGHBOURS);
  const kernel = new ResidualKernel(model, points);
  kernel.offsets.set(crowdingGains(points, nearest, tuning.crowdingWeight));
  const axes = tuning.residualAxes;
  return {
    points,
    model,
    tuning,
    pinned: null,
    random: new Random(seed),
    kernel,
    background: new Background(points, model),
    nearest,
    graph: neighbourGraph(nearest, GRAPH_DEGREE),
    widestVolume: Math.exp(logBallVolume(axes)) * tuning.widestBand ** axes,
    halvedVolume: 2 ** (-axes / 2),
    scratch: { rows: new Int32Array(count), weights: new Float64Array(count), count: 0 },
  };
}
