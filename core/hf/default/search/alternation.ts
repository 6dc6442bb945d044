/** Labels by iterated conditional modes (Besag, 1986) and models by IRLS, in turn, as in PEARL. */
import { energyOf, logPriors } from "../energy/energy.ts";
import { NEGLIGIBLE, type Labelling } from "../energy/labelling.ts";
import { effectiveScale, sceneScale, type Objective } from "../energy/objective.ts";
import { fitStructure, type Structure } from "../energy/structure.ts";
import { minSize } from "../problem.ts";
import { isConnected } from "../tuning.ts";

/** Bounds every loop that runs until nothing changes. They nearly always end sooner. */
export const MAX_ROUNDS = 8;
/** A proposal is abandoned if this many more rounds at its last rate would not reach the goal. */
const PATIENCE = 3;
/**
 * The largest scale, as a share of `maxThreshold`: nine in ten residuals are then still under that.
 */
const MAX_SCALE_SHARE = 0.6;

/** Rounds that relabel every row and re-fit every structure. */
export function alternate(labelling: Labelling, objective: Objective, rounds: number): Labelling {
  for (let round = 0; round < rounds; round++) {
    labelling.rows.dirty.fill(1);
    labelling.stale.fill(true);
    alternateOnce(labelling, objective);
  }
  return labelling;
}

/** The same on a copy. Returns the original if that would remove a structure. */
export function alternateKeepingCount(
  labelling: Labelling,
  objective: Objective,
  rounds: number,
): Labelling {
  const next = alternate(labelling.clone(), objective, rounds);
  return next.structures.length === labelling.structures.length ? next : labelling;
}

/** Alternates until a proposal is below the goal or falls too slowly to get there. Gives its energy. */
export function descend(proposal: Labelling, objective: Objective, goal: number): number {
  let energy = energyOf(proposal, objective);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const changed = alternateOnce(proposal, objective);
    const before = energy;
    energy = energyOf(proposal, objective);
    const isTooSlow = energy - goal > PATIENCE * (before - energy);
    if (!changed || energy < goal || isTooSlow) break;
  }
  return energy;
}

/** Relabels the dirty rows, then re-fits the stale structures. False if there were none. */
function alternateOnce(labelling: Labelling, objective: Objective): boolean {
  relabel(labelling, objective);
  let changed = false;
  for (let label = labelling.structures.length; label > 0; label--) {
    if (!labelling.stale[label]) continue;
    changed = true;
    const structure = refit(labelling, objective, label) ?? labelling.structure(label);
    if (isAdmissible(labelling, objective, label, structure)) labelling.replace(label, structure);
    else labelling.remove(label);
  }
  return changed;
}

/**
 * Whether a structure has enough rows and a small enough scale. One with a locked label always
 * stays.
 */
function isAdmissible(
  { sizes, structures, problem }: Labelling,
  objective: Objective,
  label: number,
  { fits: [fit], lockedLabel }: Structure,
): boolean {
  // The relative limit needs a reliable scale for the scene. With one structure that is still a
  // guess. And a burnt-in time stamp matches exactly, so its scale says nothing of the noise.
  const isComparable = structures.length > 1 && objective.typicalScale > objective.minScale / 2;
  const relativeLimit = isComparable ? objective.maxScaleRatio * sceneScale(objective) : Infinity;
  const largest = Math.min(MAX_SCALE_SHARE * objective.maxThreshold, relativeLimit);
  const isSound = sizes[label] >= minSize(problem) && effectiveScale(fit, objective) < largest;
  return isSound || lockedLabel !== undefined;
}

/**
 * Among dense outliers a curve wins only the nearest rows, and their scale would be too small. So
 * it is also fitted to each outlier, weighted by its posterior, as in expectation–maximisation.
 */
function refit(labelling: Labelling, objective: Objective, label: number): Structure | null {
  const { problem, labels } = labelling;
  const structure = labelling.structure(label);
  if (isConnected(problem.tuning)) {
    return fitStructure(
      problem,
      objective,
      labelling.rowsOf(label, objective.refitRows),
      structure,
    );
  }
  const priors = logPriors(labelling, objective);
  const logOdds = (row: number): number => structure.gains[row] + priors[label] - priors[0];
  const near: number[] = [];
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] === label || (labels[row] === 0 && logOdds(row) > -NEGLIGIBLE)) near.push(row);
  }
  const shares = Float32Array.from(near, (row) => 1 / (1 + Math.exp(-logOdds(row))));
  const whole = { ...objective, refitRows: Infinity };
  return fitStructure(problem, whole, Int32Array.from(near), structure, { shares });
}

/** ICM sweeps between re-fits. Each moves a boundary by about one neighbourhood. */
const SWEEPS = 4;

/** ICM: gives each dirty row its best label, given its neighbours' labels. */
export function relabel(
  labelling: Labelling,
  objective: Objective,
  priors = logPriors(labelling, objective),
): void {
  labelling.problem.field.relabel(labelling, priors, objective, SWEEPS);
}
