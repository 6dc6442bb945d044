import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { refit } from "../structure.ts";
import { bond } from "./bond.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Rows of each structure on which one model for both is tried. */
const TRIAL_ROWS = 40;
/** Re-fits from plain least squares to a robust model. */
const STEPS = 3;
/** A merge is not settled if the trial rows lose more than this many nats each, beyond its saving. */
const HOPELESS_LOSS = 0.5;

export interface MergeTrial {
  readonly joint: ScaledModel;
  readonly allowance: number;
  /** A rough guess at the change in energy, in nats. */
  readonly excess: number;
}

/** Joins two structures under one model. They need not touch: a plane may lie in several islands. */
export function* merge(context: MoveContext): Generator<Proposal> {
  const { labelling, objective, forced, attempts } = context;
  const order = labelling.bySize();
  const pairs = order
    .flatMap((small, i) => order.slice(i + 1).map((large) => ({ small, large })))
    .flatMap(({ small, large }) => {
      const key = attempts.keyOf("merge", labelling, small, large);
      const trial = attempts.mergeTrial(key, () => tryMerge(context, small, large));
      return trial && (forced || trial.excess < 0) ? [{ small, large, key, ...trial }] : [];
    })
    .sort((a, b) => a.excess - b.excess);

  for (const { small, large, key, joint, allowance } of pairs) {
    if (!attempts.isNew(key)) continue;
    const proposal = labelling.clone();
    for (const row of labelling.rowsOf(small)) proposal.assign(row, large);
    const start = {
      ...joint,
      pin: labelling.structure(large).pin ?? labelling.structure(small).pin,
    };
    const merged = refit(labelling.problem, objective, proposal.rowsOf(large), start, 2);
    if (!merged) continue;
    proposal.replace(large, merged);
    proposal.remove(small);
    yield { labelling: proposal, allowance };
  }
}

function tryMerge(
  { labelling, objective }: MoveContext,
  small: number,
  large: number,
): MergeTrial | null {
  const { problem, labels, sizes } = labelling;
  const smallRows = labelling.rowsOf(small, TRIAL_ROWS);
  const rows = Int32Array.of(...smallRows, ...labelling.rowsOf(large, TRIAL_ROWS));
  const joint = refit(problem, objective, rows, null, STEPS);
  if (!joint) return null;
  let loss = 0;
  for (const row of rows) {
    const isFree = !problem.pinned || problem.pinned[row] <= 0;
    if (isFree) loss += labelling.structure(labels[row]).gains[row] - joint.gains[row];
  }
  const allowance = bond(labelling, objective, small, large);
  const slack = (HOPELESS_LOSS + objective.sizeCost) * rows.length;
  const excess =
    ((loss - slack) * sizes[small]) / smallRows.length - objective.structureCost - allowance;
  return { joint: { parameters: joint.parameters, scale: joint.scale }, allowance, excess };
}
