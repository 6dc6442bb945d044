import { DEGREE } from "../problem.ts";
import { NEGLIGIBLE, type Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";

/**
 * The penalty on repeated-pattern mismatches: nats for each row of a structure whose neighbours in
 * both views all belong to other structures. It scales with the cube of that share. A real object
 * has under a quarter of such neighbours, on its boundary; a pattern matched one period off has
 * half or more.
 */
const REPEATED_PATTERN_COST = 150;
/**
 * With this many rows past a minimal sample, the label cost doubles: tiny structures overfit most.
 */
const FEW_ROWS = 4;

/**
 * The negative log-posterior of a labelling as a Markov random field, in nats (compare Delong,
 * Osokin, Isack and Boykov, IJCV 2012):
 *
 *   E = −Σᵢ (gainᵢ(lᵢ) + ln prior(lᵢ)) + smoothness · Σᵢⱼ wᵢⱼ [lᵢ ≠ lⱼ] + Σₖ cost(k)
 *
 * lᵢ is row i's label, wᵢⱼ an edge's weight in the neighbour graph, and k runs over the structures.
 */
export function energyOf(labelling: Labelling, objective: Objective): number {
  const { problem, sizes, cut } = labelling;
  const priors = logPriors(labelling, objective);
  let energy = objective.smoothness * cut - sizes[0] * priors[0];
  for (let label = 1; label < sizes.length; label++) {
    energy += costOf(labelling, objective, label) - sizes[label] * priors[label];
  }
  energy = problem.field.subtractGains(labelling, energy);
  return objective.smoothness > 0 ? energy : energy - ambiguity(labelling, priors);
}

/**
 * The label cost, which rises as the rows near a minimal sample, and the cost of overlap in the
 * views.
 */
function costOf(labelling: Labelling, { labelCost, exclusion }: Objective, label: number): number {
  const { sampleSize } = labelling.problem.model;
  const size = Math.max(sampleSize + 1, labelling.sizes[label]);
  const overlap = labelling.overlaps[label];
  const repeatedPattern = REPEATED_PATTERN_COST * size * (overlap / (2 * DEGREE * size)) ** 3;
  return (
    labelCost * (1 + FEW_ROWS / (size - sampleSize)) + (exclusion * overlap) / 2 + repeatedPattern
  );
}

/**
 * The log-likelihood gained by marginalising each row's label instead of choosing it. A faint curve
 * among dense outliers wins few rows outright, yet makes many more likely.
 */
function ambiguity({ labels, structures }: Labelling, priors: readonly number[]): number {
  let total = 0;
  for (let row = 0; row < labels.length; row++) {
    const own = priors[labels[row]] + (labels[row] && structures[labels[row] - 1].gains[row]);
    let odds = 0;
    for (let label = 0; label < priors.length; label++) {
      const score = priors[label] + (label && structures[label - 1].gains[row]) - own;
      if (score > -NEGLIGIBLE) odds += Math.exp(Math.min(score, NEGLIGIBLE));
    }
    if (odds > 1) total += Math.log(odds);
  }
  return total;
}

/** The log-probability of each label before a row's residuals and neighbours are seen. */
export function logPriors({ sizes, labels }: Labelling, { entropyWeight }: Objective): number[] {
  const total = labels.length + 1;
  const inliers = total - sizes[0];
  const priors = [Math.log((sizes[0] + 1) / total)];
  for (let label = 1; label < sizes.length; label++) {
    priors.push(Math.log(inliers / total) + entropyWeight * Math.log((sizes[label] + 1) / inliers));
  }
  return priors;
}
