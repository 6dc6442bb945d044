import type { Drawn, Hypothesis } from "./hypotheses.ts";
import type { Problem } from "./problem.ts";

/**
 * Keeps the hypotheses that are the best of some rows, those of most rows first. So a small
 * structure keeps its own hypotheses, however heavy those of a large one are.
 */
export function prune({ tuning }: Problem, { hypotheses, bestOfRow }: Drawn): Hypothesis[] {
  if (!tuning.prunesLocally) {
    return hypotheses
      .filter(({ band }) => band.weight >= tuning.leastWeight)
      .sort((a, b) => b.band.weight - a.band.weight)
      .slice(0, tuning.mostHyperedges);
  }
  const votes = new Map<number, number>();
  for (const best of bestOfRow) if (best >= 0) votes.set(best, (votes.get(best) ?? 0) + 1);
  return [...votes]
    .sort((a, b) => b[1] - a[1])
    .slice(0, tuning.mostHyperedges)
    .map(([index]) => hypotheses[index]);
}
