import { energyOf } from "./energy.ts";
import { improve, MOVES, type MoveName } from "./improve.ts";
import type { Labelling } from "./labelling.ts";
import { Attempts } from "./moves/attempts.ts";
import type { Objective } from "./objective.ts";
import { SEARCH_ROWS } from "./problem.ts";
import { descend, settle } from "./settle.ts";
import type { Structure } from "./structure.ts";

/** Detours through one structure more or fewer, each of which may trade a poor one for a better. */
const MOST_DETOURS = 4;

/** The labelling of least energy that moves can reach with exactly `count` structures, if any can. */
export function reachCount(
  start: Labelling,
  free: Objective,
  candidates: readonly Structure[],
  count: number,
): Labelling {
  // With the number given, the entropy prices no cut: it is just the prior of the sizes.
  const objective = { ...free, sizeCost: 1 };
  // Past the size of the search's sample, detours take several times as long as the whole fit.
  const detours = start.labels.length > SEARCH_ROWS ? 0 : MOST_DETOURS;
  const step = (from: Labelling | null, change: 1 | -1): Labelling | null =>
    from && bestStep(from, objective, candidates, change);
  let labelling = start;
  while (labelling.structures.length !== count) {
    const next = step(labelling, labelling.structures.length < count ? 1 : -1);
    if (!next) return labelling;
    labelling = next;
  }
  for (let detour = 0; detour < detours; detour++) {
    const goal = energyOf(labelling, objective) - 1;
    const better = ([1, -1] as const)
      .map((change) => step(step(labelling, change), change === 1 ? -1 : 1))
      .find((other) => other && energyOf(other, objective) < goal);
    if (!better) break;
    labelling = better;
  }
  return labelling;
}

/** The best labelling with one structure more or fewer, whatever it costs. */
function bestStep(
  labelling: Labelling,
  objective: Objective,
  candidates: readonly Structure[],
  change: 1 | -1,
): Labelling | null {
  const wanted = labelling.structures.length + change;
  const moves: MoveName[] = change > 0 ? ["add", "split"] : ["merge", "drop"];
  const context = { labelling, objective, candidates, forced: true, attempts: new Attempts() };
  let best: Labelling | null = null;
  let lowest = Infinity;
  let unsettled: Labelling | null = null;
  for (const name of moves) {
    for (const { labelling: proposal, allowance = 0 } of MOVES[name](context)) {
      if (!unsettled && proposal.sizes.slice(1).every((size) => size > 0))
        unsettled = proposal.clone();
      const energy = descend(proposal, objective, lowest + allowance) - allowance;
      if (proposal.structures.length !== wanted || energy >= lowest) continue;
      best = proposal;
      lowest = energy;
    }
  }
  // If every new structure dissolves when it settles, the user still asked for one.
  if (!best) return unsettled;
  const melted = improve(best, objective, { ...context, moves: ["melt"] });
  return settleKeepingCount(melted.structures.length === wanted ? melted : best, objective, 2);
}

/** Settles a labelling, unless that would dissolve one of its structures. */
export function settleKeepingCount(
  labelling: Labelling,
  objective: Objective,
  rounds: number,
): Labelling {
  const settled = settle(labelling.clone(), objective, rounds);
  return settled.structures.length === labelling.structures.length ? settled : labelling;
}
