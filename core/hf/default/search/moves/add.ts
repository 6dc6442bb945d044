import type { ResidualKernel } from "../../../../kernels/residual-kernel.ts";
import { logPriors } from "../../energy/energy.ts";
import type { Labelling } from "../../energy/labelling.ts";
import { fitStructure, type Structure } from "../../energy/structure.ts";
import { CANDIDATE_PRIOR } from "../candidates.ts";
import type { MoveContext } from "./move.ts";

/** Proposals from one ranking of the candidates. If these fail, the poorer ones would too. */
const MAX_PROPOSALS = 6;
/** Two candidates stand for one structure if they agree on this share of the rows that they win. */
const SAME_SHARE = 0.75;

/** Adds the candidates that explain rows better than their labels do. */
export function* add(context: MoveContext): Generator<Labelling> {
  const { labelling, objective, candidates, forced, attempts } = context;
  const { problem } = labelling;
  const { kernel } = problem;
  const scores = ownScores(labelling, logPriors(labelling, objective));
  kernel.scores.set(scores);
  // A re-fit raises a candidate's gain, so half of the label cost is enough to try it.
  const offers = candidates
    .map((candidate, index) => ({ index, ...offerOf(kernel, candidate, objective.entropyWeight) }))
    .filter(({ saving }) => saving > (forced ? 0 : objective.labelCost / 2))
    .sort((a, b) => b.saving - a.saving);

  const offered: Int32Array[] = [];
  for (const { index, prior } of offers) {
    // Evaluating the last proposal overwrote the kernel's scores.
    kernel.scores.set(scores);
    const won = kernel.rowsWon(candidates[index].gains, prior).rows.slice();
    if (offered.some((rows) => isDuplicate(rows, won))) continue;
    if (!attempts.add(`add ${index}`, labelling)) continue;
    offered.push(won);
    const added = fitStructure(problem, objective, won, candidates[index], { steps: 2 });
    if (!added) continue;
    const proposal = labelling.clone();
    proposal.add(added, won);
    // A structure that lost most of its rows may be a worse fit of the same thing.
    const displaced = labelling
      .bySize()
      .find((label) => 2 * proposal.sizes[label] < labelling.sizes[label]);
    if (displaced && !forced) {
      const swap = labelling.clone();
      swap.add(added, won);
      swap.remove(displaced);
      yield swap;
    }
    yield proposal;
    if (offered.length >= MAX_PROPOSALS) return;
  }
}

/** Each row's prior and gain under its own label. */
function ownScores({ labels, structures }: Labelling, priors: readonly number[]): Float32Array {
  const scores = new Float32Array(labels.length);
  for (let row = 0; row < labels.length; row++) {
    scores[row] = priors[labels[row]] + (labels[row] && structures[labels[row] - 1].gains[row]);
  }
  return scores;
}

/** The prior that a candidate would have, and what the rows that it would win would gain, in nats. */
function offerOf(
  kernel: ResidualKernel,
  { gains }: Structure,
  entropyWeight: number,
): { prior: number; saving: number } {
  const { rows, lead } = kernel.rowsWon(gains, CANDIDATE_PRIOR);
  const prior = entropyWeight * Math.log((rows.length + 1) / gains.length);
  return { prior, saving: lead + rows.length * (prior - CANDIDATE_PRIOR) };
}

/** Both lists rise. */
function isDuplicate(first: Int32Array, second: Int32Array): boolean {
  let shared = 0;
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    const step = first[i] - second[j];
    if (step === 0) shared++;
    if (step <= 0) i++;
    if (step >= 0) j++;
  }
  return shared > SAME_SHARE * (first.length + second.length - shared);
}
