import type { MethodInput, MethodOutput } from "../method.ts";
import { sizesOf } from "../members.ts";
import { logPriors, type Costs, type Proposal } from "./labelling.ts";
import { createProblem, type Problem } from "./problem.ts";
import { structureOf } from "./structure.ts";
import { TUNINGS } from "./tuning.ts";

export function doubtOf(
  problem: Problem,
  costs: Costs,
  { structures, labels }: Proposal,
): Float64Array {
  const { starts, ends, weights } = problem.graph;
  const priors = logPriors(costs, sizesOf(labels, structures.length), labels.length);
  const scores = new Float64Array(priors.length);
  return new Float64Array(labels.length).map((_, row) => {
    scores.set(priors);
    for (let i = 0; i < structures.length; i++) scores[i + 1] += structures[i].gains[row];
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      scores[labels[ends[edge]]] += costs.smoothness * weights[edge];
    }
    let odds = 0;
    for (let label = 0; label < scores.length; label++)
      odds += Math.exp((scores[label] - scores[labels[row]]) / 2);
    return 1 - 1 / odds;
  });
}

export function doubtOfOutput(
  { points, model, settings }: MethodInput,
  output: MethodOutput,
): Float64Array {
  const tuning = TUNINGS[model.name];
  const problem = createProblem(points, model, tuning, settings.seed);
  const noise = { tail: tuning.tail, scale: 0 };
  const structures = output.structures.map((s) =>
    structureOf(problem, noise, { ...s, scale: Math.max(s.scale, tuning.leastScale) }),
  );
  return doubtOf(problem, { ...tuning, noise }, { structures, labels: output.labels });
}
