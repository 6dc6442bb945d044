import type { Drawn, Hypothesis } from "./sampling.ts";

/** Several for each of a dozen structures. More cost time and change no result. */
export const MAX_HYPEREDGES = 60;

/**
 * Keeps the hypotheses that are the best of their kind for some rows, those of most rows first. So a
 * small structure keeps its own hypotheses, however heavy those of a large one are.
 */
export function prune(drawn: readonly Drawn[], most: number): Hypothesis[] {
  return drawn.flatMap(({ hypotheses, bestOfRow }) => {
    const votes = new Map<number, number>();
    for (const best of bestOfRow) if (best >= 0) votes.set(best, (votes.get(best) ?? 0) + 1);
    return [...votes]
      .sort((a, b) => b[1] - a[1])
      .slice(0, Math.ceil(most / drawn.length))
      .map(([index]) => hypotheses[index]);
  });
}
