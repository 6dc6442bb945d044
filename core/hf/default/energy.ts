import type { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";

/**
 * The negative log-posterior of a labelling, in nats: minus the rows' gains, plus the entropy of the
 * labels, plus a Potts term on the neighbour graph, plus a cost for each structure.
 *
 * Cutting a structure in two costs entropy for each of its rows, so the price follows the data: a
 * slightly bent wall stays one plane however many matches it has.
 */
export function energyOf(labelling: Labelling, objective: Objective): number {
  const { labels, structures, sizes, problem } = labelling;
  const priors = logPriors(labelling, objective.sizeCost);
  let energy = objective.smoothness * labelling.cut - sizes[0] * priors[0];
  for (let label = 1; label < sizes.length; label++) {
    const looseness = Math.max(0, Math.log(structures[label - 1].scale / objective.sceneScale));
    energy += objective.structureCost + problem.tuning.looseCost * looseness ** 2;
    energy -= sizes[label] * priors[label];
  }
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] > 0) energy -= structures[labels[row] - 1].gains[row];
  }
  return energy;
}

/**
 * The log-probability of each label before a row's residuals and neighbours are seen. `weight` says
 * how much a structure's share of the inliers counts.
 */
export function logPriors({ sizes, labels }: Labelling, weight: number): number[] {
  const total = labels.length + 1;
  const inliers = total - sizes[0];
  return sizes.map((size, label) =>
    label === 0
      ? Math.log((size + 1) / total)
      : Math.log(inliers / total) + weight * Math.log((size + 1) / inliers),
  );
}
