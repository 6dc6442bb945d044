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
  for (let taken = 0; taken < MOST_MOVES; taken++) {
    const better = firstBetter(contextOf(labelling, objective, search), search.moves);
    if (!better) break;
    stats.accepted++;
    labelling = settle(better, objective, 1);
  }
  return labelling;
}

function firstBetter(context: MoveContext, moves: readonly MoveName[]): Labelling | null {
  const energy = energyOf(context.labelling, context.objective);
  for (const name of moves) {
    for (const { labelling, allowance = 0 } of MOVES[name](context)) {
      stats.tried++;
      const goal = energy + allowance - LEAST_PROGRESS;
      if (descend(labelling, context.objective, goal) < goal) return labelling;
    }
  }
  return null;
}

function contextOf(labelling: Labelling, objective: Objective, search: Search): MoveContext {
  const { candidates, tried } = search;
  // A structure is known by its first row and rough size, so a cycle of moves cannot repeat.
  const describe = (label: number): string => {
    const size = Math.round(Math.log(labelling.sizes[label]) / SIZE_STEP);
    return `${labelling.labels.indexOf(label)}:${size}`;
  };
  const isNew = (attempt: string, ...labels: number[]): boolean =>
    tried.size < tried.add([attempt, ...labels.map(describe)].join()).size;
  return { labelling, objective, candidates, forced: false, isNew };
}
