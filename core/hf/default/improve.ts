import { energyOf } from "./energy.ts";
import type { Labelling } from "./labelling.ts";
import { add } from "./moves/add.ts";
import type { Attempts } from "./moves/attempts.ts";
import { drop } from "./moves/drop.ts";
import { handOver } from "./moves/hand-over.ts";
import { melt } from "./moves/melt.ts";
import { merge } from "./moves/merge.ts";
import type { Move, MoveContext } from "./moves/move.ts";
import { split } from "./moves/split.ts";
import type { Objective } from "./objective.ts";
import { descend, settle } from "./settle.ts";
import type { Structure } from "./structure.ts";

export const MOVES = { melt, add, merge, drop, split, handOver } satisfies Record<string, Move>;

export type MoveName = keyof typeof MOVES;

/** A move must lower the energy by this many nats, so that the search cannot creep. */
const LEAST_PROGRESS = 1;
/** Far more moves than any scene has needed. It bounds the time of a pathological one. */
const MOST_MOVES = 200;

export interface Search {
  readonly moves: readonly MoveName[];
  readonly candidates: readonly Structure[];
  /** It may be passed on to a later search of the same problem. */
  readonly attempts: Attempts;
}

/** Takes every move that lowers the energy, until none does. */
export function improve(start: Labelling, objective: Objective, search: Search): Labelling {
  let labelling = start;
  for (let taken = 0; taken < MOST_MOVES; taken++) {
    const better = firstBetter({ ...search, labelling, objective, forced: false }, search.moves);
    if (!better) break;
    labelling = settle(better, objective, 1);
  }
  return labelling;
}

function firstBetter(context: MoveContext, moves: readonly MoveName[]): Labelling | null {
  const energy = energyOf(context.labelling, context.objective);
  for (const name of moves) {
    for (const { labelling, allowance = 0 } of MOVES[name](context)) {
      const goal = energy - LEAST_PROGRESS;
      const count = labelling.structures.length;
      const reached = descend(labelling, context.objective, goal + allowance);
      // The allowance was for a change in the structures, which settling may have undone.
      if (reached < goal + (labelling.structures.length === count ? allowance : 0))
        return labelling;
    }
  }
  return null;
}
