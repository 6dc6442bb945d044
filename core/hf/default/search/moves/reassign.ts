import type { Labelling } from "../../energy/labelling.ts";
import { withoutNeighbours } from "../../energy/objective.ts";
import { relabel } from "../relabel.ts";
import type { MoveContext } from "./move.ts";

/**
 * Labels every row by its residuals alone. A clump of rows with one wrong label holds itself in
 * place through its neighbours, so no change of a single row frees it.
 */
export function* reassign({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  if (!attempts.isNew("reassign", labelling, ...labelling.bySize())) return;
  const proposal = labelling.clone();
  proposal.rows.waiting.fill(1);
  relabel(proposal, withoutNeighbours(objective));
  proposal.rows.waiting.fill(1);
  yield proposal;
}
