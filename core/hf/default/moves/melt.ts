import { relabel } from "../settle.ts";
import type { MoveContext, Proposal } from "./move.ts";

/**
 * Labels every row by its residuals alone. A clump of rows with one wrong label holds itself in
 * place through its neighbours, so no change of a single row frees it.
 */
export function* melt({ labelling, objective, attempts }: MoveContext): Generator<Proposal> {
  if (!attempts.isNew(attempts.keyOf("melt", labelling, ...labelling.bySize()))) return;
  const proposal = labelling.clone();
  proposal.waiting.fill(1);
  relabel(proposal, { ...objective, smoothness: 0 });
  proposal.waiting.fill(1);
  yield { labelling: proposal };
}
