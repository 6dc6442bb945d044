import type { Model } from "../../geometry/model.ts";
import { ResidualKernel } from "../../kernels/residual-kernel.ts";
import type { PointSet } from "../../points.ts";
import { Random } from "../../random.ts";
import { Background } from "./background.ts";
import { nearestNeighbours, type NearestNeighbours } from "./nearest-neighbours.ts";
import { neighbourGraph, type NeighbourGraph } from "./neighbour-graph.ts";
import type { Tuning } from "./tuning.ts";

/** What every stage of one fit works on. */
export interface Problem {
  readonly points: PointSet;
  readonly model: Model;
  readonly tuning: Tuning;
  readonly random: Random;
  readonly kernel: ResidualKernel;
  readonly background: Background;
  readonly nearest: NearestNeighbours;
  readonly graph: NeighbourGraph;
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
  const nearest = nearestNeighbours(points, tuning.neighbours);
  return {
    points,
    model,
    tuning,
    random: new Random(seed),
    kernel: new ResidualKernel(model, points),
    background: new Background(points, model),
    nearest,
    graph: neighbourGraph(nearest, count, tuning.degree, tuning.fall),
    scratch: { rows: new Int32Array(count), weights: new Float64Array(count), count: 0 },
  };
}
