import { plural, rowNoun } from "../../../core/counting.ts";
import type { Explanation, Slide, Stage } from "../stage.ts";
import { fusion } from "./fusion.ts";
import { hypergraph } from "./hypergraph.ts";
import { hypotheses } from "./hypotheses.ts";
import { labels } from "./labels.ts";
import { partition } from "./partition.ts";
import { pruning } from "./pruning.ts";
import { representatives } from "./representatives.ts";
import { search } from "./search.ts";

export const STAGES: readonly Stage[] = [
  hypotheses,
  pruning,
  hypergraph,
  partition,
  representatives,
  search,
  fusion,
  labels,
];

export function slideOf(stage: Stage, explanation: Explanation, heading: string): Slide {
  const { method } = explanation.result.settings;
  return {
    ...stage.show(explanation),
    subject: explanation,
    heading,
    formula: stage.formulas(explanation)[method],
    caption: [stage.captions(plural(rowNoun(explanation.document)), explanation)[method]],
  };
}
