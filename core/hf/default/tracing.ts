import type { FitTrace, TracedPartition } from "../trace.ts";
import type { Hyperedge } from "./hyperedge.ts";
import type { Drawn, Hypothesis } from "./hypotheses.ts";
import type { Representative } from "./representatives.ts";

interface Stages {
  readonly drawn: Drawn;
  readonly survivors: readonly Hypothesis[];
  readonly hyperedges: readonly Hyperedge[];
  readonly partition: TracedPartition;
  readonly representatives: readonly Representative[];
}

export function traceOf(stages: Stages): FitTrace {
  const kept = new Set(stages.survivors);
  return {
    hypotheses: stages.drawn.hypotheses.map((hypothesis) => ({
      sample: Array.from(hypothesis.sample),
      parameters: Array.from(hypothesis.band.parameters),
      scale: hypothesis.band.scale,
      weight: hypothesis.band.weight,
      kept: kept.has(hypothesis),
    })),
    pruningCut: null,
    hyperedges: stages.hyperedges.map(({ parameters, scale, weight, members }) => ({
      parameters: Array.from(parameters),
      scale,
      weight,
      members,
    })),
    partition: stages.partition,
    representatives: stages.representatives.map(({ index }) => index),
  };
}
