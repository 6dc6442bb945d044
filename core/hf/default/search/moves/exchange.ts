import { INLIER_SCALES } from "../../../paper/ikose.ts";
import type { Labelling } from "../../energy/labelling.ts";
import type { Objective } from "../../energy/objective.ts";
import { fitStructure, robustOrigin } from "../../energy/structure.ts";
import { OWN } from "../../kinds.ts";
import { leastSize } from "../../problem.ts";
import type { MoveContext } from "./move.ts";

/** A model that holds less than this share of one of two objects is only the other one again. */
const LEAST_SHARE = 0.25;

/**
 * Deals the rows of two objects anew: to one the motion that most of them share, to the other the
 * rest. An F has the freedom to hold a car with half of its background, and no single row would leave.
 */
export function* exchange({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  if (labelling.problem.model.name !== "fundamental") return;
  const order = labelling.bySize();
  for (const [place, small] of order.entries()) {
    for (const large of order.slice(place + 1)) {
      if (!attempts.isNew("exchange", labelling, small, large)) continue;
      const proposal = dealAnew(labelling, objective, [large, small]);
      if (proposal) yield proposal;
    }
  }
}

function dealAnew(labelling: Labelling, objective: Objective, pair: number[]): Labelling | null {
  const { problem, labels, sizes } = labelling;
  const rows = labels.map((_, row) => row).filter((row) => pair.includes(labels[row]));
  const shared = robustOrigin(problem, rows);
  if (shared.fits.length === 0) return null;
  const scale = Math.max(...pair.map((label) => labelling.structure(label).fits[OWN].scale));
  const squared = problem.kernel.measure(shared.fits[OWN].parameters);
  const isHeld = (row: number): boolean => squared[row] < (INLIER_SCALES * scale) ** 2;
  const [held, rest] = [rows.filter(isHeld), rows.filter((row) => !isHeld(row))];
  const spansBoth = pair.every(
    (label) => held.filter((row) => labels[row] === label).length > LEAST_SHARE * sizes[label],
  );
  if (!spansBoth || rest.length < leastSize(problem)) return null;

  const proposal = labelling.clone();
  for (const [side, own] of [held, rest].entries()) {
    const { fits } = side === 0 ? shared : robustOrigin(problem, rest);
    const { lockedLabel } = labelling.structure(pair[side]);
    const structure = fitStructure(problem, objective, own, { fits, lockedLabel });
    if (!structure) return null;
    proposal.assign(own, pair[side]);
    proposal.replace(pair[side], structure);
  }
  return proposal;
}
