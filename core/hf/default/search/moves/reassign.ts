/** The moves that relabel many rows at once, and keep the number of structures. */
import { INLIER_SCALES } from "../../../paper/ikose.ts";
import type { Labelling } from "../../energy/labelling.ts";
import type { Objective } from "../../energy/energy.ts";
import { fitStructure, robustStart } from "../../energy/structure.ts";
import { OWN, minSize } from "../../problem.ts";
import { relabel, withoutNeighbours } from "../descent.ts";
import type { MoveContext } from "./move.ts";

/**
 * Labels every row by its residuals alone. A cluster with one wrong label is a local minimum of the
 * Potts term, which no change of a single row leaves.
 */
export function* reassign({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  if (!attempts.add("reassign", labelling, ...labelling.bySize())) return;
  const proposal = labelling.clone();
  proposal.rows.dirty.fill(1);
  relabel(proposal, withoutNeighbours(objective));
  proposal.rows.dirty.fill(1);
  yield proposal;
}

/** A model that holds a smaller share of either object is just the other object's model. */
const MIN_SHARE = 0.25;

/**
 * Re-partitions two objects: the inliers of their dominant motion go to one, and the rest to the
 * other. One F can fit a car and half of its background, a local minimum that no change of one row
 * leaves.
 */
export function* exchange({ labelling, objective, attempts }: MoveContext): Generator<Labelling> {
  const order = labelling.bySize();
  for (const [place, small] of order.entries()) {
    for (const large of order.slice(place + 1)) {
      if (!attempts.add("exchange", labelling, small, large)) continue;
      const proposal = repartition(labelling, objective, [large, small]);
      if (proposal) yield proposal;
    }
  }
}

function repartition(labelling: Labelling, objective: Objective, pair: number[]): Labelling | null {
  const { problem, labels, sizes } = labelling;
  const rows = labels.map((_, row) => row).filter((row) => pair.includes(labels[row]));
  const shared = robustStart(problem, rows);
  if (shared.fits.length === 0) return null;
  const scale = Math.max(...pair.map((label) => labelling.structure(label).fits[OWN].scale));
  const squared = problem.kernel.measure(shared.fits[OWN].parameters);
  const isHeld = (row: number): boolean => squared[row] < (INLIER_SCALES * scale) ** 2;
  const [held, rest] = [rows.filter(isHeld), rows.filter((row) => !isHeld(row))];
  const spansBoth = pair.every(
    (label) => held.filter((row) => labels[row] === label).length > MIN_SHARE * sizes[label],
  );
  if (!spansBoth || rest.length < minSize(problem)) return null;

  const proposal = labelling.clone();
  for (const [side, own] of [held, rest].entries()) {
    const { fits } = side === 0 ? shared : robustStart(problem, rest);
    const { lockedLabel } = labelling.structure(pair[side]);
    const structure = fitStructure(problem, objective, own, { fits, lockedLabel });
    if (!structure) return null;
    proposal.assign(own, pair[side]);
    proposal.replace(pair[side], structure);
  }
  return proposal;
}
