import { commonestLabel } from "../../members.ts";
import { logPriors } from "../energy.ts";
import { refit, type Structure } from "../structure.ts";
import { bond } from "./bond.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** The logarithm of the share of rows that a candidate is first assumed to win. */
const FIRST_PRIOR = -2;
/** Proposals from one ranking of the candidates. */
const MOST_PROPOSALS = 6;
/** A candidate is tried if it earns this share of a structure's cost even before it is re-fitted. */
const LEAST_PROFIT = 0.5;
/** Two candidates stand for one structure if they agree on this share of the rows that they win. */
const SAME_SHARE = 0.75;

interface Offer {
  readonly index: number;
  readonly prior: number;
  /** What the rows that the candidate would win would gain, in nats. */
  readonly profit: number;
}

/** Adds the candidates that explain rows better than their labels do. */
export function* add({
  labelling,
  objective,
  candidates,
  forced,
  attempts,
}: MoveContext): Generator<Proposal> {
  const { problem, labels } = labelling;
  const priors = logPriors(labelling, objective.sizePrior);
  const scores = new Float32Array(labels.length);
  for (let row = 0; row < labels.length; row++) {
    scores[row] =
      priors[labels[row]] + (labels[row] && labelling.structure(labels[row]).gains[row]);
  }
  const offers = candidates
    .map((candidate, index) => offerOf(candidate, index, scores, objective.sizePrior))
    .filter(({ profit }) => profit > (forced ? 0 : LEAST_PROFIT * objective.structureCost))
    .sort((a, b) => b.profit - a.profit);

  const offered: Int32Array[] = [];
  for (const { index, prior } of offers) {
    const candidate = candidates[index];
    const won = rowsWon(candidate.gains, prior, scores);
    if (offered.some((rows) => isMuchTheSame(rows, won)) || !attempts.isNew(`add ${index}`))
      continue;
    offered.push(won);
    const added = refit(problem, objective, won, candidate, 2);
    if (!added) continue;
    const proposal = labelling.clone();
    const label = proposal.add(added, won);
    // A structure that lost most of its rows may be a worse fit of the same thing.
    const rival = labelling
      .bySize()
      .find((label) => 2 * proposal.sizes[label] < labelling.sizes[label]);
    if (rival && !forced) {
      const swap = labelling.clone();
      swap.add(added, won);
      swap.remove(rival);
      yield { labelling: swap };
    }
    const donor = commonestLabel(labels, won);
    yield { labelling: proposal, allowance: -bond(proposal, objective, donor, label) };
    if (offered.length >= MOST_PROPOSALS) return;
  }
}

function offerOf({ gains }: Structure, index: number, scores: Float32Array, weight: number): Offer {
  let size = 0;
  let sum = 0;
  for (let row = 0; row < scores.length; row++) {
    const advantage = gains[row] + FIRST_PRIOR - scores[row];
    if (advantage <= 0) continue;
    size++;
    sum += advantage;
  }
  const prior = weight * Math.log((size + 1) / scores.length);
  return { index, prior, profit: sum + size * (prior - FIRST_PRIOR) };
}

function rowsWon(gains: Float32Array, prior: number, scores: Float32Array): Int32Array {
  const rows: number[] = [];
  for (let row = 0; row < scores.length; row++)
    if (gains[row] + prior > scores[row]) rows.push(row);
  return new Int32Array(rows);
}

/** Both lists rise. */
function isMuchTheSame(first: Int32Array, second: Int32Array): boolean {
  let shared = 0;
  for (let i = 0, j = 0; i < first.length && j < second.length;) {
    const step = first[i] - second[j];
    if (step === 0) shared++;
    if (step <= 0) i++;
    if (step >= 0) j++;
  }
  return shared > SAME_SHARE * (first.length + second.length - shared);
}
