/** The moves that remove a structure. */
import { PINHOLE } from "../../../../geometry/lens.ts";
import type { Labelling } from "../../energy/labelling.ts";
import type { Objective } from "../../energy/objective.ts";
import { COLD_START, fitStructure, robustStart, type Structure } from "../../energy/structure.ts";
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
  // The pieces of a distorted wall fit one H only once the distortion is re-fitted to their union.
  // An F is not given that freedom, with which it would absorb a moving object.
  const hasLens = problem.lens !== PINHOLE && problem.model.name === "homography";
  const slack = forced ? Infinity : hasLens ? 2 * TRIAL_SLACK : TRIAL_SLACK;
  const order = labelling.bySize();
  for (const [place, small] of order.entries()) {
    const saving = objective.entropyWeight + objective.labelCost / (2 * sizes[small]);
    const trials = order
      .slice(place + 1)
      .filter((large) => attempts.isNew("merge", labelling, small, large))
      .flatMap((large) => tryJoining(labelling, objective, small, large))
      .filter(({ loss }) => loss < saving + slack)
      .sort((a, b) => a.loss - b.loss);

    for (const { large, structure } of trials) {
      const proposal = labelling.clone();
      proposal.assign(labelling.rowsOf(small), large);
      const lockedLabel =
        labelling.structure(large).lockedLabel ?? labelling.structure(small).lockedLabel;
      const start = { ...structure, lockedLabel };
      const merged = fitStructure(problem, objective, proposal.rowsOf(large), start, { steps: 2 });
      if (!merged) continue;
      proposal.replace(large, merged);
      proposal.remove(small);
      yield hasLens ? withBetterLens(proposal, objective) : proposal;
    }
  }
}

/** One model for some rows of both, if there is one, and the nats that each row loses by it. */
function tryJoining(
  labelling: Labelling,
  objective: Objective,
  small: number,
  large: number,
): { large: number; structure: Structure; loss: number }[] {
  const { problem, labels } = labelling;
  const rows = Int32Array.of(
    ...labelling.rowsOf(small, TRIAL_ROWS),
    ...labelling.rowsOf(large, TRIAL_ROWS),
  );
  // Least squares for an F has local minima, and one outlier is enough to lead into them.
  const start = problem.model.name === "fundamental" ? robustStart(problem, rows) : COLD_START;
  const structure = fitStructure(problem, { ...objective, maxResidual: Infinity }, rows, start);
  if (!structure) return [];
  let loss = 0;
  for (const row of rows) {
    if (problem.locks?.locked[row]) continue;
    loss += labelling.structure(labels[row]).gains[row] - structure.gains[row];
  }
  return [{ large, structure, loss: loss / rows.length }];
}

/** Gives a structure's rows to the other structures, or to the outliers. */
export function* drop({ labelling, attempts }: MoveContext): Generator<Labelling> {
  for (const label of labelling.bySize()) {
    if (!attempts.isNew("drop", labelling, label)) continue;
    const proposal = labelling.clone();
    proposal.remove(label);
    yield proposal;
  }
}
