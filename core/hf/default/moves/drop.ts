import type { MoveContext, Proposal } from "./move.ts";

/** Gives a structure's rows to the other structures, or to the outliers. */
export function* drop({ labelling, isNew }: MoveContext): Generator<Proposal> {
  for (const label of labelling.bySize()) {
    if (!isNew("drop", label)) continue;
    const proposal = labelling.clone();
    proposal.remove(label);
    yield { labelling: proposal };
  }
}
