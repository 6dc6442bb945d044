import { energyOf, logPriors } from "./energy.ts";
import type { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";
import { refit } from "./structure.ts";

/** Sweeps of iterated conditional modes between re-fits. */
const SWEEPS = 4;
/** Rounds in which a proposal may settle, while it falls fast enough to reach its goal. */
const MOST_ROUNDS = 8;
/** A proposal is given up if this many more rounds like its last would not reach the goal. */
const PATIENCE = 3;

/** One round: gives the unsettled rows their best labels, then re-fits what changed. */
function settleOnce(labelling: Labelling, objective: Objective): boolean {
  const { problem } = labelling;
  const { leastSize, widestScale } = problem.tuning;
  relabel(labelling, objective);
  let changed = false;
  for (let label = labelling.structures.length; label > 0; label--) {
    if (!labelling.stale[label]) continue;
    changed = true;
    const before = labelling.structure(label);
    const rows = labelling.rowsOf(label, objective.refitRows);
    const after = refit(problem, objective, rows, before) ?? before;
    const isSound = labelling.sizes[label] >= leastSize && after.scale < widestScale;
    if (isSound || after.pin !== undefined) labelling.replace(label, after);
    else labelling.remove(label);
  }
  return changed;
}

/** Rounds in which every row and structure is looked at again. */
export function settle(labelling: Labelling, objective: Objective, rounds: number): Labelling {
  for (let round = 0; round < rounds; round++) {
    labelling.waiting.fill(1);
    labelling.stale.fill(true);
    settleOnce(labelling, objective);
  }
  return labelling;
}

/** Settles a proposal until it is below the goal or falls too slowly to get there. Gives its energy. */
export function descend(proposal: Labelling, objective: Objective, goal: number): number {
  let energy = energyOf(proposal, objective);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const changed = settleOnce(proposal, objective);
    const before = energy;
    energy = energyOf(proposal, objective);
    const isHopeless = energy - goal > PATIENCE * (before - energy);
    if (!changed || energy < goal || isHopeless) break;
  }
  return energy;
}

/** Gives each waiting row its best label, given those of its neighbours. */
export function relabel(labelling: Labelling, objective: Objective): void {
  const { labels, waiting } = labelling;
  const { starts, ends, weights } = labelling.problem.graph;
  const { smoothness } = objective;
  const priors = logPriors(labelling, objective.sizePrior);
  const gains = labelling.structures.map((structure) => structure.gains);
  const votes = new Float64Array(priors.length);
  for (let sweep = 0, moved = true; sweep < SWEEPS && moved; sweep++) {
    moved = false;
    for (let row = 0; row < labels.length; row++) {
      if (!waiting[row]) continue;
      waiting[row] = 0;
      for (let edge = starts[row]; edge < starts[row + 1]; edge++) {
        votes[labels[ends[edge]]] += weights[edge];
      }
      let best = 0;
      let bestScore = priors[0] + smoothness * votes[0];
      votes[0] = 0;
      for (let label = 1; label < votes.length; label++) {
        const score = gains[label - 1][row] + priors[label] + smoothness * votes[label];
        votes[label] = 0;
        if (score <= bestScore) continue;
        best = label;
        bestScore = score;
      }
      if (best === labels[row]) continue;
      labelling.assign(row, best);
      moved = true;
    }
  }
}
