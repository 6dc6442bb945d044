import { membersOf, sizesOf } from "../members.ts";
import { islands } from "./neighbour-graph.ts";
import type { Problem } from "./problem.ts";
import { refit, type Noise, type Structure } from "./structure.ts";

export interface Costs {
  readonly noise: Noise;
  readonly smoothness: number;
  readonly sizeCost: number;
  readonly inlierCost: number;
  readonly structureCost: number;
}

/** Label 0 is an outlier, and label i + 1 is `structures[i]`. */
export interface Labelling {
  readonly structures: readonly Structure[];
  readonly labels: Int32Array;
  readonly members: readonly Int32Array[];
  readonly energy: number;
}

export function logPriors(costs: Costs, sizes: ArrayLike<number>, total: number): Float64Array {
  const inliers = total - sizes[0];
  const priors = new Float64Array(sizes.length);
  priors[0] = Math.log((sizes[0] + 1) / (total + 1));
  for (let label = 1; label < sizes.length; label++) {
    priors[label] =
      Math.log((inliers + 1) / (total + 1)) +
      costs.sizeCost * Math.log((sizes[label] + 1) / (inliers + 1)) -
      costs.inlierCost;
  }
  return priors;
}

const SWEEPS = 4;

/** Iterated conditional modes, in place. Marks the labels whose rows changed. */
function relabel(
  problem: Problem,
  costs: Costs,
  structures: readonly Structure[],
  labels: Int32Array,
  changes: Int32Array,
): void {
  const { starts, ends, weights } = problem.graph;
  const count = labels.length;
  const priors = logPriors(costs, sizesOf(labels, structures.length), count);
  const gains = structures.map((structure) => structure.gains);
  const votes = new Float64Array(structures.length + 1);
  const waiting = new Uint8Array(count).fill(1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let row = 0; row < count; row++) {
      if (!waiting[row]) continue;
      waiting[row] = 0;
      for (let edge = starts[row]; edge < starts[row + 1]; edge++)
        votes[labels[ends[edge]]] += weights[edge];
      let best = 0;
      let bestScore = priors[0] + costs.smoothness * votes[0];
      votes[0] = 0;
      for (let label = 1; label <= gains.length; label++) {
        const score = gains[label - 1][row] + priors[label] + costs.smoothness * votes[label];
        votes[label] = 0;
        if (score > bestScore) {
          best = label;
          bestScore = score;
        }
      }
      if (best === labels[row]) continue;
      changes[best]++;
      changes[labels[row]]++;
      labels[row] = best;
      for (let edge = starts[row]; edge < starts[row + 1]; edge++) waiting[ends[edge]] = 1;
    }
  }
}

function energyOf(
  problem: Problem,
  costs: Costs,
  structures: readonly Structure[],
  labels: Int32Array,
  members: Int32Array[],
): number {
  const { starts, ends, weights } = problem.graph;
  const { tuning } = problem;
  const priors = logPriors(
    costs,
    members.map((rows) => rows.length),
    labels.length,
  );
  let energy = costs.structureCost * structures.length - priors[0] * members[0].length;
  structures.forEach(({ gains }, index) => {
    const rows = members[index + 1];
    energy -= priors[index + 1] * rows.length;
    for (let i = 0; i < rows.length; i++) energy -= gains[rows[i]];
    if (tuning.islandCost > 0) {
      for (const island of islands(problem.graph, rows, tuning.islandEdge).slice(1)) {
        energy += tuning.islandCost * Math.min(1, island.length / tuning.islandSize);
      }
    }
  });
  let cut = 0;
  for (let row = 0; row < labels.length; row++) {
    for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
      if (labels[ends[edge]] !== labels[row]) cut += weights[edge];
    }
  }
  return energy + (costs.smoothness * cut) / 2;
}

export interface Proposal {
  readonly structures: readonly Structure[];
  readonly labels: Int32Array;
}

/** Alternates labels and re-fits. Takes over the proposal's labels. */
export function settle(
  problem: Problem,
  costs: Costs,
  proposal: Proposal,
  rounds: number,
  all = false,
): Labelling {
  const { labels } = proposal;
  let structures = [...proposal.structures];
  let members: Int32Array[] = [];
  for (let round = 0; round < rounds; round++) {
    const changes = new Int32Array(structures.length + 1);
    relabel(problem, costs, structures, labels, changes);
    members = membersOf(labels, structures.length);
    const kept: Structure[] = [];
    const renumbered = new Int32Array(structures.length + 1);
    structures.forEach((structure, index) => {
      const rows = members[index + 1];
      if (rows.length < problem.tuning.minSize) return;
      const stale = all || changes[index + 1] > 0;
      const next = (stale && refit(problem, costs.noise, rows, structure)) || structure;
      if (next.scale < problem.tuning.widestScale) renumbered[index + 1] = kept.push(next);
    });
    if (kept.length < structures.length) {
      for (let row = 0; row < labels.length; row++) labels[row] = renumbered[labels[row]];
      members = membersOf(labels, kept.length);
    }
    structures = kept;
    if (!all && changes.every((count) => count === 0)) break;
  }
  return {
    structures,
    labels,
    members,
    energy: energyOf(problem, costs, structures, labels, members),
  };
}
