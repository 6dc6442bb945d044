import { refit } from "../structure.ts";
import { bond } from "./bond.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Rows of each structure on which one model for both is tried. */
const TRIAL_ROWS = 40;
/** Re-fits from plain least squares to a robust model. */
const STEPS = 3;
/** A merge is not settled if the trial rows lose more than this many nats each, beyond its saving. */
const HOPELESS_LOSS = 1.5;

/** Joins two structures under one model. They need not touch: a plane may lie in several islands. */
export function* merge({ labelling, objective, forced, isNew }: MoveContext): Generator<Proposal> {
  const { problem } = labelling;
  const order = labelling.bySize();
  const trialRows = order.map((label) => labelling.rowsOf(label, TRIAL_ROWS));
  for (let i = 0; i < order.length; i++) {
    for (let j = order.length - 1; j > i; j--) {
      const [small, large] = [order[i], order[j]];
      if (!isNew("merge", small, large)) continue;
      const rows = Int32Array.of(...trialRows[i], ...trialRows[j]);
      const joint = refit(problem, objective, rows, null, STEPS);
      if (!joint) continue;
      let loss = 0;
      for (const row of rows) {
        if (problem.pinned && problem.pinned[row] > 0) continue;
        loss += labelling.structure(labelling.labels[row]).gains[row] - joint.gains[row];
      }
      const allowance = bond(labelling, objective, small, large);
      const saving = objective.structureCost + allowance + objective.sizeCost * rows.length;
      if (!forced && loss > saving + HOPELESS_LOSS * rows.length) continue;

      const proposal = labelling.clone();
      for (const row of labelling.rowsOf(small)) proposal.assign(row, large);
      const pin = labelling.structure(large).pin ?? labelling.structure(small).pin;
      const start = { ...joint, pin };
      proposal.replace(large, refit(problem, objective, proposal.rowsOf(large), start, 2) ?? start);
      proposal.remove(small);
      yield { labelling: proposal, allowance };
    }
  }
}
