import { commonestLabel } from "../../members.ts";
import { bond } from "./bond.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Gives a structure's rows to the other structures, or to the outliers. */
export function* drop({ labelling, objective, attempts }: MoveContext): Generator<Proposal> {
  for (const label of labelling.bySize()) {
    if (!attempts.isNew(attempts.keyOf("drop", labelling, label))) continue;
    const proposal = labelling.clone();
    proposal.remove(label);
    const renumbered = commonestLabel(proposal.labels, labelling.rowsOf(label));
    const heir = renumbered < label ? renumbered : renumbered + 1;
    yield { labelling: proposal, allowance: bond(labelling, objective, label, heir) };
  }
}
