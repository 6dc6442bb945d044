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
    const precision = -Math.log(structures[label - 1].scale);
    energy +=
      objective.structureCost +
      objective.structureFactor * problem.tuning.precisionCost * precision;
    energy += problem.tuning.smallCost / Math.max(1, sizes[label] - problem.model.sampleSize);
    energy -= sizes[label] * priors[label];
  }
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] > 0) energy -= structures[labels[row] - 1].gains[row];
  }
  return problem.tuning.isCompact ? energy : energy - ambiguity(labelling, priors);
}

/** A label that is this many nats less likely than a row's own adds nothing. */
const NEGLIGIBLE = 6;

/**
 * What the likelihood gains if each row's label is summed over, not chosen. A faint curve among
 * dense outliers has few rows that are surely its own, yet many that it makes likelier.
 */
function ambiguity({ labels, structures }: Labelling, priors: readonly number[]): number {
  let total = 0;
  for (let row = 0; row < labels.length; row++) {
    const own = priors[labels[row]] + (labels[row] && structures[labels[row] - 1].gains[row]);
    let odds = 1;
    for (let label = 0; label < priors.length; label++) {
      const score = priors[label] + (label && structures[label - 1].gains[row]) - own;
      if (label !== labels[row] && score > -NEGLIGIBLE)
        odds += Math.exp(Math.min(score, NEGLIGIBLE));
    }
    if (odds > 1) total += Math.log(odds);
  }
  return total;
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
