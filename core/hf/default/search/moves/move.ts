import type { Labelling } from "../../energy/labelling.ts";
import type { Objective } from "../../energy/objective.ts";
import type { Candidate } from "../candidates.ts";
import type { Attempts } from "./attempts.ts";

export interface MoveContext {
  readonly labelling: Labelling;
  readonly objective: Objective;
  readonly candidates: readonly Candidate[];
  /** Asks for proposals even where they are unlikely to lower the energy. */
  readonly forced: boolean;
  readonly attempts: Attempts;
}

/** Yields edited clones of the labelling, the most promising first. Only the energy judges them. */
export type Move = (context: MoveContext) => Generator<Labelling>;
