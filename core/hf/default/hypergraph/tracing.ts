import type { FitTrace, TracedHyperedge, TracedPartition, TracedStep } from "../../trace.ts";
import type { ScoredModel, Hyperedge } from "./hyperedge.ts";
import type { Drawn, Hypothesis } from "./sampling.ts";

interface Stages {
  readonly drawn: readonly Drawn[];
  readonly survivors: readonly Hypothesis[];
  readonly hyperedges: readonly Hyperedge[];
  readonly partition: TracedPartition;
  readonly representatives: readonly Hyperedge[];
  readonly steps: readonly TracedStep[];
}

export function traceOf(stages: Stages): FitTrace {
  const kept = new Set(stages.survivors);
  return {
    hypotheses: stages.drawn
      .flatMap(({ hypotheses }) => hypotheses)
      .map((hypothesis) => ({
        ...traced(hypothesis.scored),
        sample: Array.from(hypothesis.sample),
        kept: kept.has(hypothesis),
      })),
    pruningThreshold: null,
    hyperedges: stages.hyperedges.map((one) => ({ ...traced(one), members: one.members })),
    partition: stages.partition,
    representatives: stages.representatives.map((one) => stages.hyperedges.indexOf(one)),
    steps: stages.steps,
  };
}

function traced({
  kind,
  parameters,
  scale,
  weight,
}: ScoredModel): Omit<TracedHyperedge, "members"> {
  return { model: kind.name, parameters: Array.from(parameters), scale, weight };
}
