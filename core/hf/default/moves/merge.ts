import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import { coreRows } from "../core-rows.ts";
import { fitAfresh, refit } from "../structure.ts";
import { bond } from "./bond.ts";
import type { MoveContext, Proposal } from "./move.ts";

/** Rows of each structure on which one model for both is tried. */
const TRIAL_ROWS = 40;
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
  const { problem, sizes } = labelling;
  const smallRows = coreRows(labelling, small, TRIAL_ROWS);
  const rows = Int32Array.of(...smallRows, ...coreRows(labelling, large, TRIAL_ROWS));
  const joint = fitAfresh(problem, objective, rows);
  if (!joint) return null;
  const loss = labelling.lossUnder(joint, rows);
  const allowance = bond(labelling, objective, small, large);
  const slack = (HOPELESS_LOSS + objective.sizeCost) * rows.length;
  const excess =
    ((loss - slack) * sizes[small]) / smallRows.length - objective.structureCost - allowance;
  return { joint: { parameters: joint.parameters, scale: joint.scale }, allowance, excess };
}
