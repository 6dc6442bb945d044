import type { FitTrace, TracedPartition } from "../trace.ts";
import { listOf } from "../vertex-set.ts";
import type { Hyperedge, SubHypergraph, WeightedHypothesis } from "./hypergraph.ts";

interface Stages {
  readonly hypotheses: readonly WeightedHypothesis[];
  readonly cut: number;
  readonly hyperedges: readonly Hyperedge[];
  readonly partition: TracedPartition;
  readonly subHypergraphs: readonly SubHypergraph[];
}

export function traceOf(stages: Stages): FitTrace {
  const { hypotheses, cut, hyperedges, partition, subHypergraphs } = stages;
  return {
    hypotheses: hypotheses.map(({ sample, parameters, scale, weight }) => ({
      sample: Array.from(sample),
      parameters: Array.from(parameters),
      scale,
      weight,
      kept: weight > cut,
    })),
    pruningCut: cut,
    hyperedges: hyperedges.map(({ parameters, scale, weight, vertices }) => ({
      parameters: Array.from(parameters),
      scale,
      weight,
      members: listOf(vertices),
    })),
    partition,
    representatives: subHypergraphs.map(({ representative }) => hyperedges.indexOf(representative)),
    steps: [],
  };
}
