import type { Labelling } from "../../energy/labelling.ts";
import type { MoveContext } from "./move.ts";

/** Gives a structure's rows to the other structures, or to the outliers. */
export function* drop({ labelling, attempts }: MoveContext): Generator<Labelling> {
  for (const label of labelling.bySize()) {
    if (!attempts.isNew("drop", labelling, label)) continue;
    const proposal = labelling.clone();
    proposal.remove(label);
    yield proposal;
  }
}
