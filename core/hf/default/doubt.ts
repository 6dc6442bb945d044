import { membersOf } from "../members.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { logPriors } from "./energy.ts";
import { Labelling } from "./labelling.ts";
import { searchObjective, type Objective } from "./objective.ts";
import { createProblem } from "./problem.ts";
import { structureOf } from "./structure.ts";
import { tuningFor } from "./tunings.ts";

export function doubtOf(labelling: Labelling, objective: Objective): Float64Array {
  const { structures, labels } = labelling;
  const { starts, ends, weights } = labelling.problem.graph;
  const priors = logPriors(labelling, objective.sizePrior);
  const scores = new Float64Array(priors.length);
  return new Float64Array(labels.length).map((_, row) => {
    scores.set(priors);
    for (let i = 0; i < structures.length; i++) scores[i + 1] += structures[i].gains[row];
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      scores[labels[ends[edge]]] += objective.smoothness * weights[edge];
    }
    let odds = 0;
    for (let label = 0; label < scores.length; label++)
      odds += Math.exp((scores[label] - scores[labels[row]]) / 2);
    return 1 - 1 / odds;
  });
}

/** Doubts for labels that another method gave, under this method's likelihood. */
export function doubtOfOutput(
  input: MethodInput,
  { structures, labels }: MethodOutput,
): Float64Array {
  const { points, model, settings } = input;
  const tuning = tuningFor(input);
  const problem = createProblem(points, model, tuning, settings.seed);
  const objective = searchObjective(tuning, points.count, 0, tuning.leastScale);
  const members = membersOf(labels, structures.length);
  const labelling = Labelling.allOutliers(problem);
  structures.forEach(({ parameters, scale }, index) => {
    const origin = { parameters, scale: Math.max(scale, tuning.leastScale) };
    labelling.add(structureOf(problem, objective, origin, members[index + 1]), members[index + 1]);
  });
  return doubtOf(labelling, objective);
}
