import type { Drawn, Hypothesis } from "./hypotheses.ts";
import type { Problem } from "./problem.ts";

/**
 * Keeps the hypotheses that are the best of some points, those of most points first. A small
 * structure keeps its own hypotheses however heavy those of a large one are.
 */
export function pruneLocally({ tuning }: Problem, { hypotheses, bestOfRow }: Drawn): Hypothesis[] {
  const votes = new Map<number, number>();
  for (const best of bestOfRow) if (best >= 0) votes.set(best, (votes.get(best) ?? 0) + 1);
  return [...votes]
    .sort((a, b) => b[1] - a[1])
    .slice(0, tuning.maxHyperedges)
    .map(([index]) => hypotheses[index]);
}
