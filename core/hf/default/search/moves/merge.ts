/** The moves that remove a structure. */
import { PINHOLE } from "../../../../geometry/lens.ts";
import type { Labelling } from "../../energy/labelling.ts";
import type { Objective } from "../../energy/energy.ts";
import { COLD_START, fitStructure, robustStart, type Structure } from "../../energy/structure.ts";
import { OWN } from "../../problem.ts";
import { TRIAL_ROWS } from "../candidates.ts";
import type { MoveContext } from "./move.ts";
import { withBetterLens } from "./undistort.ts";

/**
 * Nats for each row by which a trial fit may exceed a merge's saving. The descent can recover them.
 */
const TRIAL_SLACK = 1;

/**
 * Joins two structures under one model. They need not touch: a plane may have several components.
 */
export function* merge(context: MoveContext): Generator<Labelling> {
  const { labelling, objective, forced, attempts } = context;
  const { sizes, problem } = labelling;
  const hasLens = problem.lens !== PINHOLE;
  // The pieces of a distorted scene fit one model only once the distortion is fitted to their union.
  // But with a new lens, a model that leaves each row a line could hold two unrelated motions.
  const fitsLens = hasLens || problem.terms[OWN].axes === 2;
  const slack = forced ? Infinity : hasLens ? 2 * TRIAL_SLACK : TRIAL_SLACK;
  const order = labelling.bySize();
  const trials = order.flatMap((small, place) =>
    order.slice(place + 1).flatMap((large) => {
      if (attempts.has("merge", labelling, small, large)) return [];
      const trial = tryJoining(labelling, objective, small, large);
      const saving = objective.entropyWeight + objective.labelCost / (2 * sizes[small]);
      if (trial && trial.loss < saving + slack) return [{ small, large, ...trial }];
      attempts.add("merge", labelling, small, large);
      return [];
    }),
  );
  // The best fit goes first, or near ground would join the car on it before its own background.
  for (const { small, large, structure } of trials.sort((a, b) => a.loss - b.loss)) {
    attempts.add("merge", labelling, small, large);
    const proposal = labelling.clone();
    proposal.assign(labelling.rowsOf(small), large);
    const lockedLabel =
      labelling.structure(large).lockedLabel ?? labelling.structure(small).lockedLabel;
    const start = { ...structure, lockedLabel };
    const merged = fitStructure(problem, objective, proposal.rowsOf(large), start, { steps: 2 });
    if (!merged) continue;
    proposal.replace(large, merged);
    proposal.remove(small);
    yield fitsLens ? withBetterLens(proposal, objective) : proposal;
  }
}

/** One model for some rows of both, if there is one, and the nats that each row loses by it. */
function tryJoining(
  labelling: Labelling,
  objective: Objective,
  small: number,
  large: number,
): { structure: Structure; loss: number } | null {
  const { problem, labels, sizes } = labelling;
  const rows = Int32Array.of(
    ...labelling.rowsOf(small, TRIAL_ROWS),
    ...labelling.rowsOf(large, TRIAL_ROWS),
  );
  const start = objective.needsRobustStart ? robustStart(problem, rows) : COLD_START;
  const structure = fitStructure(problem, { ...objective, maxResidual: Infinity }, rows, start, {
    size: sizes[small] + sizes[large],
  });
  if (!structure) return null;
  let loss = 0;
  for (const row of rows) {
    if (problem.locks?.locked[row]) continue;
    loss += labelling.structure(labels[row]).gains[row] - structure.gains[row];
  }
  return { structure, loss: loss / rows.length };
}

/** Gives a structure's rows to the other structures, or to the outliers. */
export function* drop({ labelling, attempts }: MoveContext): Generator<Labelling> {
  for (const label of labelling.bySize()) {
    if (!attempts.add("drop", labelling, label)) continue;
    const proposal = labelling.clone();
    proposal.remove(label);
    yield proposal;
  }
}
