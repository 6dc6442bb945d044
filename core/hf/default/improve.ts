import { energyOf } from "./energy.ts";
import type { Labelling } from "./labelling.ts";
import { add } from "./moves/add.ts";
import { drop } from "./moves/drop.ts";
import { merge } from "./moves/merge.ts";
import type { Move, MoveContext } from "./moves/move.ts";
import { split } from "./moves/split.ts";
import type { Objective } from "./objective.ts";
import { descend, settle } from "./settle.ts";
import type { Structure } from "./structure.ts";

export const MOVES = { add, merge, drop, split } satisfies Record<string, Move>;

export type MoveName = keyof typeof MOVES;

/** A move must lower the energy by this many nats, so that the search cannot creep. */
const LEAST_PROGRESS = 1;
/** Far more moves than any scene has needed. It bounds the time of a pathological one. */
const MOST_MOVES = 200;
/** A structure is tried again when its size has changed by about this share. */
const SIZE_STEP = 0.2;

export const stats = { tried: 0, accepted: 0 };

export interface Search {
  readonly moves: readonly MoveName[];
  readonly candidates: readonly Structure[];
  /** The attempts made so far. It grows, and may be passed on to a later search. */
  readonly tried: Set<string>;
}

/** Takes every move that lowers the energy, until none does. */
export function improve(start: Labelling, objective: Objective, search: Search): Labelling {
  let labelling = start;
  let lowest = energyOf(labelling, objective);
  for (let taken = 0; taken < MOST_MOVES; taken++) {
    const goal = lowest - LEAST_PROGRESS;
    const better = firstBelow(goal, contextOf(labelling, objective, search), search.moves);
    if (!better) break;
    stats.accepted++;
    lowest = energyOf(better, objective);
    labelling = settle(better, objective, 1);
    // Settling can raise the energy a little. The goal never rises, so no cycle can form.
    lowest = Math.min(lowest, energyOf(labelling, objective));
  }
  return labelling;
}

function firstBelow(
  goal: number,
  context: MoveContext,
  moves: readonly MoveName[],
): Labelling | null {
  for (const name of moves) {
    for (const proposal of MOVES[name](context)) {
      stats.tried++;
      if (descend(proposal, context.objective, goal) < goal) return proposal;
    }
  }
  return null;
}

function contextOf(labelling: Labelling, objective: Objective, search: Search): MoveContext {
  const { candidates, tried } = search;
  const describe = (label: number): string => {
    const size = Math.round(Math.log(labelling.sizes[label]) / SIZE_STEP);
    return `${labelling.structure(label).lineage}:${size}`;
  };
  const isNew = (attempt: string, ...labels: number[]): boolean =>
    tried.size < tried.add([attempt, ...labels.map(describe)].join()).size;
  return { labelling, objective, candidates, forced: false, isNew };
}
