import type { MoveName, TracedStep } from "../../trace.ts";
import { energyOf, type Objective } from "../energy/energy.ts";
import type { Labelling } from "../energy/labelling.ts";
import type { Structure } from "../energy/structure.ts";
import { candidatesAmongUnexplained } from "./candidates.ts";
import { descend, MAX_ROUNDS, settle } from "./descent.ts";
import { recordRejection } from "./margins.ts";
import { add } from "./moves/add.ts";
import { drop, merge } from "./moves/merge.ts";
import { Attempts, type Move } from "./moves/move.ts";
import { exchange, reassign } from "./moves/reassign.ts";
import { split } from "./moves/split.ts";
import { undistort } from "./moves/undistort.ts";

const MOVES: Record<MoveName, Move> = { reassign, add, merge, drop, undistort, exchange, split };

/** Nats. A move must save this much. */
export const MIN_SAVING = 1;

/** One descent of an energy by moves. It ends because no move is tried twice. */
export class LocalSearch {
  /** The start, and the result of each move that was taken. */
  readonly steps: TracedStep[] = [];
  private readonly attempts = new Attempts();
  /** The structures that `add` may propose. */
  private readonly candidates: Structure[] = [];

  constructor(
    public labelling: Labelling,
    readonly objective: Objective,
  ) {
    this.record("start");
  }

  /** Takes every one of these moves that lowers the energy, until none does. */
  improve(moves = this.objective.moves): this {
    while (moves.some((move) => this.take(move)));
    return this;
  }

  /** Draws candidates among the unexplained rows and improves, for as long as that adds structures. */
  complete(moves = this.objective.moves): this {
    for (let round = 0; round < MAX_ROUNDS && this.objective.resamples; round++) {
      const before = this.labelling.structures.length;
      this.candidates.push(...candidatesAmongUnexplained(this.labelling, this.objective));
      if (this.improve(moves).labelling.structures.length <= before) break;
    }
    return this;
  }

  private take(move: MoveName): boolean {
    const { labelling, objective, candidates, attempts } = this;
    const goal = this.steps[this.steps.length - 1].energy - MIN_SAVING;
    const context = { labelling, objective, candidates, attempts, forced: false };
    for (const proposal of MOVES[move](context)) {
      const energy = descend(proposal, objective, goal);
      if (energy < goal) {
        this.labelling = settle(proposal, objective);
        this.record(move);
        return true;
      }
      recordRejection(labelling, proposal, energy - goal);
    }
    return false;
  }

  private record(move: TracedStep["move"]): void {
    const { labelling, objective } = this;
    this.steps.push({ move, energy: energyOf(labelling, objective), labels: labelling.labels });
  }
}
