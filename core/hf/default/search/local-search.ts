import type { MoveName, TracedStep } from "../../trace.ts";
import { energyOf } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/objective.ts";
import { alternate, descend } from "./alternation.ts";
import type { Candidate } from "./candidates.ts";
import { recordRejection } from "./margins.ts";
import { add } from "./moves/add.ts";
import { drop, merge } from "./moves/merge.ts";
import { Attempts, type Move, type MoveContext } from "./moves/move.ts";
import { exchange, reassign } from "./moves/reassign.ts";
import { split } from "./moves/split.ts";
import { undistort } from "./moves/undistort.ts";

/** In the order in which they are tried: the cheap and likely ones first. */
const MOVES: Record<MoveName, Move> = { reassign, add, merge, drop, undistort, exchange, split };

export const ALL_MOVES: readonly Move[] = Object.values(MOVES);

const NAMES = Object.keys(MOVES) as MoveName[];

/**
 * Takes every move that lowers the energy by a nat, until none does. It ends because `attempts` lets
 * no move be tried twice; a later search of the same problem may be given the same one.
 */
export function improve(
  start: Labelling,
  objective: Objective,
  candidates: readonly Candidate[],
  moves: readonly Move[],
  attempts = new Attempts(),
  steps?: TracedStep[],
): Labelling {
  let labelling = start;
  for (;;) {
    const better = firstBetter(
      { labelling, objective, candidates, attempts, forced: false },
      moves,
    );
    if (!better) return labelling;
    labelling = alternate(better.proposal, objective, 1);
    const move = NAMES[ALL_MOVES.indexOf(better.move)];
    steps?.push({ move, saving: better.saving, labels: labelling.labels.slice() });
  }
}

function firstBetter(
  context: MoveContext,
  moves: readonly Move[],
): { move: Move; proposal: Labelling; saving: number } | null {
  const goal = energyOf(context.labelling, context.objective) - 1;
  for (const move of moves) {
    for (const proposal of move(context)) {
      const energy = descend(proposal, context.objective, goal);
      if (energy < goal) return { move, proposal, saving: goal + 1 - energy };
      recordRejection(context.labelling, proposal, energy - goal);
    }
  }
  return null;
}
