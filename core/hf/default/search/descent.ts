/** Labels by iterated conditional modes (Besag, 1986) and models by IRLS, in turn, as in PEARL. */
import { energyOf, logPriors, type Objective } from "../energy/energy.ts";
import { NEGLIGIBLE, type Labelling } from "../energy/labelling.ts";
import { fitStructure, type Structure } from "../energy/structure.ts";
import { minSize } from "../problem.ts";
import { isConnected } from "../tuning.ts";

/** Bounds every loop that runs until nothing changes. They nearly always end sooner. */
export const MAX_ROUNDS = 8;
/** A proposal is abandoned if this many more rounds at its last rate would not reach the goal. */
const PATIENCE = 3;
/** Nats, and nats for each row. A round that saves less than their sum is the last. */
const SETTLED = { least: 0.5, perRow: 5e-4 };
/** ICM sweeps between re-fits. Each moves a boundary by about one neighbourhood. */
const SWEEPS = 4;

/** Takes rounds for as long as they lower the energy and `isAllowed` accepts their result. */
export function settle(
  start: Labelling,
  objective: Objective,
  isAllowed: (labelling: Labelling) => boolean = () => true,
): Labelling {
  let labelling = start;
  let energy = energyOf(start, objective);
  for (let round = 0; round < 2 * MAX_ROUNDS; round++) {
    const next = labelling.clone();
    labelling.stale.forEach((isStale, label) => (next.stale[label] = isStale));
    next.rows.dirty.fill(1);
    refitAndRelabel(next, objective);
    const saving = energy - energyOf(next, objective);
    if (!(saving > 0) || !isAllowed(next)) break;
    labelling = next;
    energy -= saving;
    if (saving < SETTLED.least + SETTLED.perRow * next.labels.length) break;
  }
  return labelling;
}

/** Edits a proposal until it is below the goal or falls too slowly to get there. Gives its energy. */
export function descend(proposal: Labelling, objective: Objective, goal: number): number {
  relabelAndPrune(proposal, objective);
  let energy = energyOf(proposal, objective);
  for (let round = 0; round < MAX_ROUNDS && energy >= goal; round++) {
    if (!proposal.stale.includes(true, 1)) break;
    const before = energy;
    refitAndRelabel(proposal, objective);
    energy = energyOf(proposal, objective);
    if (energy - goal > PATIENCE * (before - energy)) break;
  }
  return energy;
}

/** Re-fits every structure and relabels every row, whatever that costs: a way to make a start. */
export function alternate(labelling: Labelling, objective: Objective, rounds = 1): Labelling {
  for (let round = 0; round < rounds; round++) {
    labelling.rows.dirty.fill(1);
    labelling.stale.fill(true);
    refitAndRelabel(labelling, objective);
  }
  return labelling;
}

/** ICM: gives each dirty row its best label, given its neighbours' labels. */
export function relabel(
  labelling: Labelling,
  objective: Objective,
  priors = logPriors(labelling, objective),
): void {
  labelling.problem.field.relabel(labelling, priors, objective.smoothness, SWEEPS);
}

/** For proposals that the terms on a row's neighbours would hold back. */
export function withoutNeighbours(objective: Objective): Objective {
  return { ...objective, smoothness: 0 };
}

function refitAndRelabel(labelling: Labelling, objective: Objective): void {
  for (let label = labelling.structures.length; label > 0; label--) {
    if (!labelling.stale[label]) continue;
    labelling.replace(label, refit(labelling, objective, label) ?? labelling.structure(label));
  }
  relabelAndPrune(labelling, objective);
}

/** A structure with too few rows for a model goes, unless it stands for a locked label. */
export function relabelAndPrune(labelling: Labelling, objective: Objective): void {
  const isTooSmall = (structure: Structure, index: number): boolean =>
    labelling.sizes[index + 1] < minSize(labelling.problem) && structure.lockedLabel === undefined;
  for (;;) {
    relabel(labelling, objective);
    const label = 1 + labelling.structures.findIndex(isTooSmall);
    if (label === 0) return;
    labelling.remove(label);
  }
}

/**
 * Among dense outliers a curve wins only the nearest rows, and their scale would be too small. So
 * it is also fitted to each outlier, weighted by its posterior, as in expectation–maximisation.
 */
function refit(labelling: Labelling, objective: Objective, label: number): Structure | null {
  const { problem, labels } = labelling;
  const structure = labelling.structure(label);
  if (isConnected(problem.tuning)) {
    return fitStructure(problem, objective, labelling.rowsOf(label), structure);
  }
  const priors = logPriors(labelling, objective);
  const logOdds = (row: number): number => structure.gains[row] + priors[label] - priors[0];
  const near: number[] = [];
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] === label || (labels[row] === 0 && logOdds(row) > -NEGLIGIBLE)) near.push(row);
  }
  const shares = Float32Array.from(near, (row) => 1 / (1 + Math.exp(-logOdds(row))));
  return fitStructure(problem, objective, Int32Array.from(near), structure, { shares });
}
