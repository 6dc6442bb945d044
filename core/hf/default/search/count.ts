import { energyOf, type Objective } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import { SEARCH_ROWS } from "../problem.ts";
import { descend, settle } from "./descent.ts";
import type { Candidate } from "./candidates.ts";
import { LocalSearch } from "./local-search.ts";
import { add } from "./moves/add.ts";
import { drop, merge } from "./moves/merge.ts";
import { Attempts } from "./moves/move.ts";
import { split } from "./moves/split.ts";

/** The labelling of least energy that moves can reach with exactly `count` structures, if any can. */
export function reachCount(
  start: Labelling,
  objective: Objective,
  candidates: readonly Candidate[],
  count: number,
): Labelling {
  const step = (from: Labelling | null, change: 1 | -1): Labelling | null =>
    from && bestStep(from, objective, candidates, change);
  let labelling = start;
  while (labelling.labelCount !== count) {
    const next = step(labelling, labelling.labelCount < count ? 1 : -1);
    if (!next) return labelling;
    labelling = next;
  }
  // Adding and then removing a structure, or the reverse, may replace a poor one. Past
  // `SEARCH_ROWS` that would take several times as long as the whole fit.
  for (let detour = 0; detour < count && start.labels.length <= SEARCH_ROWS; detour++) {
    const goal = energyOf(labelling, objective) - 1;
    const better = ([1, -1] as const)
      .map((change) => step(step(labelling, change), change === 1 ? -1 : 1))
      .find((other) => other && energyOf(other, objective) < goal);
    if (!better) break;
    labelling = better;
  }
  return labelling;
}

/** The best labelling with one structure more or fewer, whatever it costs. Locked ones stay. */
function bestStep(
  labelling: Labelling,
  objective: Objective,
  candidates: readonly Candidate[],
  change: 1 | -1,
): Labelling | null {
  const isWanted = ({ labelCount, lockedLabels }: Labelling): boolean =>
    labelCount === labelling.labelCount + change &&
    lockedLabels.size === labelling.lockedLabels.size;
  const context = { labelling, objective, candidates, forced: true, attempts: new Attempts() };
  let best: Labelling | null = null;
  let lowest = Infinity;
  let asProposed: Labelling | null = null;
  for (const move of change > 0 ? [add, split] : [merge, drop]) {
    for (const proposal of move(context)) {
      const isWhole = proposal.sizes.slice(1).every((size) => size > 0);
      if (isWhole && isWanted(proposal)) asProposed ??= proposal.clone();
      const energy = descend(proposal, objective, lowest);
      if (!isWanted(proposal) || energy >= lowest) continue;
      best = proposal;
      lowest = energy;
    }
  }
  // The count is binding even if the descent removes every new structure.
  if (!best) return asProposed;
  const settled = settle(best, objective, isWanted);
  const freed = new LocalSearch(settled, objective).improve(["reassign"]).labelling;
  return isWanted(freed) ? freed : settled;
}
