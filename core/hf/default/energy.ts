import { familiesOf, type Families } from "./families.ts";
import type { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";

/**
 * The negative log-posterior of a labelling, in nats: minus the rows' gains, plus the entropy of the
 * labels, plus a Potts term on the neighbour graph, plus a cost for each structure.
 *
 * Cutting a structure in two costs entropy for each of its rows, so the price follows the data: a
 * slightly bent wall stays one plane however many matches it has. Objects that moved apart are of
 * different families and pay no such price, since their places already tell their labels.
 */
export function energyOf(labelling: Labelling, objective: Objective): number {
  const { labels, structures, sizes, problem } = labelling;
  const families = familiesOf(labelling);
  const priors = priorsOf(labelling, families, objective.sizeCost);
  let energy = objective.smoothness * labelling.cut - sizes[0] * priors[0];
  for (let label = 1; label < sizes.length; label++) {
    const looseness = Math.max(0, Math.log(structures[label - 1].scale / objective.sceneScale));
    energy += objective.structureCost + problem.tuning.looseCost * looseness ** 2;
    if (families.alike[label] !== label) energy += objective.kinCost;
    energy -= sizes[label] * priors[label];
  }
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] > 0) energy -= structures[labels[row] - 1].gains[row];
  }
  return energy;
}

/** The log-probability of each label before a row's residuals and neighbours are seen. */
export function logPriors(labelling: Labelling, { sizePrior }: Objective): number[] {
  return priorsOf(labelling, familiesOf(labelling), sizePrior);
}

function priorsOf(
  { sizes, labels, problem }: Labelling,
  families: Families,
  weight: number,
): number[] {
  const logShares = (heads: readonly number[]): number[] => {
    const familySizes = sizes.map(() => 1);
    for (let label = 1; label < sizes.length; label++) familySizes[heads[label]] += sizes[label];
    return sizes.map((size, label) => Math.log((size + 1) / familySizes[heads[label]]));
  };
  const { apartShare } = problem.tuning;
  const alike = logShares(families.alike);
  const adjacent = logShares(families.adjacent);
  const total = labels.length + 1;
  const inlier = Math.log((total - sizes[0]) / total);
  return sizes.map((size, label) =>
    label === 0
      ? Math.log((size + 1) / total)
      : inlier + weight * (apartShare * alike[label] + (1 - apartShare) * adjacent[label]),
  );
}
