import { membersOf } from "../members.ts";
import type { TracedPartition } from "../trace.ts";
import { Labelling } from "./labelling.ts";
import type { Objective } from "./objective.ts";
import type { Problem } from "./problem.ts";
import { settle } from "./settle.ts";
import { refit, type Structure } from "./structure.ts";

/** A row speaks for a hyperedge by what its gain exceeds this, in nats: the price of a label. */
const LEAST_GAIN = 2;

export interface Representative {
  /** An index into the hyperedges. */
  readonly index: number;
  /** The rows of its part that it explains. */
  readonly rows: Int32Array;
}

/** For each part of the hypergraph, the hyperedge that explains its rows best. */
export function chooseRepresentatives(
  { parts, partCount }: TracedPartition,
  candidates: readonly Structure[],
): Representative[] {
  return membersOf(parts, partCount)
    .slice(1)
    .map((rows) => {
      const scores = candidates.map(({ gains }) => {
        let score = 0;
        for (const row of rows) score += Math.max(0, gains[row] - LEAST_GAIN);
        return score;
      });
      const index = scores.indexOf(Math.max(...scores));
      return { index, rows: rows.filter((row) => candidates[index].gains[row] > LEAST_GAIN) };
    });
}

export function labelByRepresentatives(
  problem: Problem,
  objective: Objective,
  representatives: readonly Representative[],
  candidates: readonly Structure[],
): Labelling {
  const labelling = Labelling.allOutliers(problem);
  for (const { index, rows } of representatives) {
    const structure = refit(problem, objective, rows, candidates[index], 2);
    if (structure) labelling.add(structure, rows);
  }
  return settle(labelling, objective, 2);
}
