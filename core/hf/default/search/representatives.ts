import { membersOf } from "../../members.ts";
import type { TracedPartition } from "../../trace.ts";
import { Labelling } from "../energy/labelling.ts";
import type { Objective } from "../energy/energy.ts";
import { fitStructure } from "../energy/structure.ts";
import type { Problem } from "../problem.ts";
import { alternate, settle } from "./descent.ts";
import { CANDIDATE_PRIOR, type Candidate } from "./candidates.ts";

export interface Representative {
  readonly candidate: Candidate;
  /** The rows of its part that it explains. */
  readonly rows: Int32Array;
}

/** For each part of the hypergraph, the hyperedge that explains its rows best. */
export function chooseRepresentatives(
  { kernel }: Problem,
  { parts, partCount }: TracedPartition,
  candidates: readonly Candidate[],
): Representative[] {
  if (candidates.length === 0) return [];
  return membersOf(parts, partCount)
    .slice(1)
    .map((rows) => {
      kernel.scores.fill(Infinity);
      for (let i = 0; i < rows.length; i++) kernel.scores[rows[i]] = 0;
      const scores = candidates.map(({ gains }) => kernel.rowsWon(gains, CANDIDATE_PRIOR).lead);
      const candidate =
        candidates[scores.reduce((best, score, i) => (score > scores[best] ? i : best), 0)];
      return { candidate, rows: kernel.rowsWon(candidate.gains, CANDIDATE_PRIOR).rows.slice() };
    });
}

export function labelByRepresentatives(
  problem: Problem,
  objective: Objective,
  representatives: readonly Representative[],
): Labelling {
  const labelling = Labelling.allOutliers(problem);
  for (const { candidate, rows } of representatives) {
    const structure = fitStructure(problem, objective, rows, candidate, { steps: 2 });
    if (structure) labelling.add(structure, rows);
  }
  return settle(alternate(labelling, objective), objective);
}
