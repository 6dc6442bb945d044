import { membersOf } from "../members.ts";
import type { MethodInput, MethodOutput } from "../method.ts";
import { logPriors } from "./energy.ts";
import { Labelling } from "./labelling.ts";
import { GAP_WEIGHT, islands } from "./neighbour-graph.ts";
import { typicalScale } from "./noise.ts";
import { searchObjective, type Objective } from "./objective.ts";
import { createProblem } from "./problem.ts";
import { structureOf } from "./structure.ts";
import { tuningFor } from "./tunings.ts";

/**
 * A logistic regression of "this label is wrong", fitted on the tuning scenes. The model's own odds
 * are far too sure, since real errors come from what it leaves out: a patch that fits a distant
 * plane by chance, or a loose structure that is really two.
 */
const LOG_ODDS = {
  base: -1.22,
  /** For each nat of the odds of the other labels. */
  rivals: 0.26,
  /** Times the logarithm of how many times larger the row's structure is than the row's island. */
  isolation: 0.77,
  /** Times the logarithm of how many times its structure's scale exceeds the scene's. */
  looseness: 2,
  /** Times the logarithm of 1 + its squared residual in scales. */
  residual: 0.33,
};

/** The largest share of a structure that doubt may take from it. */
const MOST_GIVEN_UP = 1 / 3;

/** For each row, the probability that its label is wrong. */
function doubtOf(labelling: Labelling, objective: Objective): Float64Array {
  const rivals = rivalLogOdds(labelling, objective);
  // Points on curves follow the model, so there its odds hold as they are.
  const logOdds = labelling.problem.tuning.isCompact
    ? calibrated(rivals, labelling, objective)
    : rivals;
  return logOdds.map((value) => 1 / (1 + Math.exp(-value)));
}

/** Makes outliers of the inliers that are all but surely wrong, and gives the doubts after that. */
export function giveUpDoubtful(labelling: Labelling, objective: Objective): Float64Array {
  const doubt = doubtOf(labelling, objective);
  const doubtful = labelling.bySize().flatMap((label) => {
    const rows = labelling.rowsOf(label);
    const worst = rows.filter((row) => doubt[row] > labelling.problem.tuning.mostDoubt);
    // Whether a whole structure is real is for the search to say.
    return worst.length < MOST_GIVEN_UP * rows.length ? [...worst] : [];
  });
  for (const row of doubtful) labelling.assign(row, 0);
  return doubtful.length > 0 ? doubtOf(labelling, objective) : doubt;
}

/** The logarithm of the odds of all other labels against a row's own, given its neighbours' labels. */
function rivalLogOdds(labelling: Labelling, objective: Objective): Float64Array {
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
    for (let label = 0; label < scores.length; label++) {
      if (label !== labels[row]) odds += Math.exp(scores[label] - scores[labels[row]]);
    }
    return Math.log(odds);
  });
}

function calibrated(
  rivals: Float64Array,
  labelling: Labelling,
  { sceneScale }: Objective,
): Float64Array {
  const { kernel, graph } = labelling.problem;
  const logOdds = rivals.map((value) => LOG_ODDS.base + LOG_ODDS.rivals * value);
  labelling.structures.forEach(({ parameters, scale }, index) => {
    const rows = labelling.rowsOf(index + 1);
    const squared = kernel.measure(parameters);
    const looseness = LOG_ODDS.looseness * Math.max(0, Math.log(scale / sceneScale));
    for (const island of islands(graph, rows, GAP_WEIGHT)) {
      const isolation = LOG_ODDS.isolation * Math.log(rows.length / island.length);
      for (const row of island) {
        const residual = LOG_ODDS.residual * Math.log(1 + squared[row] / (scale * scale));
        logOdds[row] += looseness + isolation + residual;
      }
    }
  });
  return logOdds;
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
  return doubtOf(labelling, {
    ...objective,
    sceneScale: typicalScale(labelling) ?? objective.sceneScale,
  });
}
