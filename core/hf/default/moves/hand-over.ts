import { coreRows } from "../core-rows.ts";
import type { Labelling } from "../labelling.ts";
import type { Objective } from "../objective.ts";
import { fitAfresh, refit, type Structure } from "../structure.ts";
import { largerIslands } from "./islands.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Rows of the gift and of the taker on which one model for both is tried. */
const TRIAL_ROWS = 30;
/** A hand-over is not settled if the trial rows lose more than this many nats each. */
const HOPELESS_LOSS = 1.5;

interface Trial {
  readonly taker: number;
  readonly joint: Structure;
  /** In nats for each row. */
  readonly loss: number;
}

/**
 * Gives islands of one structure to another. The F of a flat thing has freedom to spare, with which
 * it can hold a part of something else so well that no single row would leave.
 */
export function* handOver({ labelling, objective, attempts }: MoveContext): Generator<Proposal> {
  const { problem } = labelling;
  const order = labelling.bySize();
  for (const giver of order) {
    if (!attempts.isNew(attempts.keyOf(`hand over to ${order.length}`, labelling, giver))) continue;
    for (const gift of gifts(largerIslands(problem, labelling.rowsOf(giver)))) {
      const best = order
        .filter((taker) => taker !== giver)
        .flatMap((taker) => tryTaker(labelling, objective, gift, taker) ?? [])
        .sort((a, b) => a.loss - b.loss)
        .at(0);
      if (!best || best.loss > HOPELESS_LOSS) continue;
      const proposal = labelling.clone();
      for (const row of gift) proposal.assign(row, best.taker);
      const starts = [
        [best.taker, { ...best.joint, pin: labelling.structure(best.taker).pin }],
        [giver, labelling.structure(giver)],
      ] as const;
      for (const [label, start] of starts) {
        proposal.replace(
          label,
          refit(problem, objective, proposal.rowsOf(label), start, 2) ?? start,
        );
      }
      yield { labelling: proposal };
    }
  }
}

/** Each island, and then all but one of the two largest: a wall may show in several places. */
function* gifts(islands: readonly Int32Array[]): Generator<Int32Array> {
  if (islands.length > 1) yield* islands;
  for (const kept of islands.length > 2 ? islands.slice(0, 2) : []) {
    yield Int32Array.from(islands.flatMap((island) => (island === kept ? [] : [...island]))).sort();
  }
}

function tryTaker(
  labelling: Labelling,
  objective: Objective,
  gift: Int32Array,
  taker: number,
): Trial | null {
  const rows = Int32Array.of(
    ...gift.subarray(0, TRIAL_ROWS),
    ...coreRows(labelling, taker, TRIAL_ROWS),
  );
  const joint = fitAfresh(labelling.problem, objective, rows);
  return joint && { taker, joint, loss: labelling.lossUnder(joint, rows) / rows.length };
}
