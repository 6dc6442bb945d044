import type { Labelling } from "../labelling.ts";
import type { Objective } from "../objective.ts";
import type { Structure } from "../structure.ts";
import type { Attempts } from "./attempts.ts";

export interface MoveContext {
  readonly labelling: Labelling;
  readonly objective: Objective;
  /** The hyperedges' models, from which structures may be added. */
  readonly candidates: readonly Structure[];
  /** Asks for proposals even where they are unlikely to lower the energy. */
  readonly forced: boolean;
  readonly attempts: Attempts;
}

export interface Proposal {
  /** An edited clone. */
  readonly labelling: Labelling;
  /** The energy that it may add and still be taken. */
  readonly allowance?: number;
}

/** Yields its proposals, the most promising first. */
export type Move = (context: MoveContext) => Generator<Proposal>;
