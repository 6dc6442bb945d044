import type { Objective } from "../energy/objective.ts";
import { AFRESH, fitStructure, type Structure } from "../energy/structure.ts";
import type { Hyperedge } from "../hypergraph/hyperedge.ts";
import type { Problem } from "../problem.ts";

/** A hyperedge as the structure that it could become. */
export interface Candidate extends Structure {
  readonly hyperedge: Hyperedge;
}

/** The log-prior of a candidate, which has no rows yet: as if it were to win one in seven. */
export const CANDIDATE_PRIOR = -2;

/** Rows on which a model is tried before it is worth a proper fit. */
export const TRIAL_ROWS = 50;

export function candidatesOf(
  problem: Problem,
  objective: Objective,
  hyperedges: readonly Hyperedge[],
): Candidate[] {
  const quick = { ...objective, refitRows: TRIAL_ROWS };
  return hyperedges.flatMap((hyperedge) => {
    const start = hyperedge.kind === problem.model ? { fits: [hyperedge] } : AFRESH;
    const structure = fitStructure(problem, quick, hyperedge.members, start, { steps: 0 });
    return structure ? [{ ...structure, hyperedge }] : [];
  });
}
