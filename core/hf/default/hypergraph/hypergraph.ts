/** The stages of the paper's Algorithm 2 up to the partition, and their trace. */
import { partitionHypergraph } from "../../spectral/partition.ts";
import type { FitTrace, TracedHyperedge, TracedPartition } from "../../trace.ts";
import { vertexSetOf } from "../../vertex-set.ts";
import type { Problem } from "../problem.ts";
import { expand, type Hyperedge, type ScoredModel } from "./hyperedge.ts";
import { MAX_HYPEREDGES, prune } from "./pruning.ts";
import { drawHypotheses, type Drawn, type Hypothesis } from "./sampling.ts";

/**
 * Biased towards more parts: a merge repairs over-segmentation more reliably than `add` finds a
 * missed structure.
 */
const PARTITION = { maxParts: 12, costTolerance: 0.1, maxEigenvalue: 0.8 };

export interface Hypergraph {
  readonly drawn: readonly Drawn[];
  readonly survivors: readonly Hypothesis[];
  readonly hyperedges: readonly Hyperedge[];
  readonly partition: TracedPartition;
}

/**
 * Each call draws other hypotheses: `hypotheses` of them, or as many as the points call for.
 *
 * @param effort The share of the usual batch and of the usual number of hyperedges.
 */
export function buildHypergraph(
  problem: Problem,
  hypotheses: number | null,
  effort = 1,
): Hypergraph {
  const { points, tuning, random } = problem;
  const drawn = drawHypotheses(
    { ...problem, tuning: { ...tuning, batch: effort * tuning.batch } },
    hypotheses,
  );
  const survivors = prune(drawn, effort * MAX_HYPEREDGES);
  const hyperedges = survivors.map(({ scored }) => expand(problem, scored));
  const asSets = hyperedges.map(({ members, weight }) => ({
    vertices: vertexSetOf(members, points.count),
    weight,
  }));
  const partition = partitionHypergraph(points.count, asSets, {
    ...PARTITION,
    parts: tuning.partitions ? null : 1,
    seed: random.below(2 ** 31),
  });
  return { drawn, survivors, hyperedges, partition };
}

export function traceOf(
  { drawn, survivors, hyperedges, partition }: Hypergraph,
  representatives: readonly Hyperedge[],
): Omit<FitTrace, "steps" | "searches"> {
  const kept = new Set(survivors);
  return {
    hypotheses: drawn
      .flatMap(({ hypotheses }) => hypotheses)
      .map((hypothesis) => ({
        ...traced(hypothesis.scored),
        sample: Array.from(hypothesis.sample),
        kept: kept.has(hypothesis),
      })),
    pruningThreshold: null,
    hyperedges: hyperedges.map((one) => ({ ...traced(one), members: one.members })),
    partition,
    representatives: representatives.map((one) => hyperedges.indexOf(one)),
  };
}

function traced(scored: ScoredModel): Omit<TracedHyperedge, "members"> {
  const { kind, parameters, scale, weight } = scored;
  return { model: kind.name, parameters: Array.from(parameters), scale, weight };
}
