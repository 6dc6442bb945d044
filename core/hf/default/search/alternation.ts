/** Labels by iterated conditional modes (Besag, 1986) and models by IRLS, in turn, as in PEARL. */
import { energyOf, logPriors } from "../energy/energy.ts";
import { NEGLIGIBLE, type Labelling } from "../energy/labelling.ts";
import { judgedScale, sceneScale, type Objective } from "../energy/objective.ts";
import { fitStructure, type Structure } from "../energy/structure.ts";
import { leastSize } from "../problem.ts";
import { isCompact } from "../tuning.ts";
import { relabel } from "./relabel.ts";

/** Bounds every loop that runs until nothing changes. They nearly always end sooner. */
export const MOST_ROUNDS = 8;
/** A proposal is given up if this many more rounds like its last would not reach the goal. */
const PATIENCE = 3;
/** The largest scale, as a share of the widest band: nine in ten of such residuals still lie in it. */
const WIDEST_SCALE = 0.6;

/** Rounds in which every row and structure is looked at again. */
export function alternate(labelling: Labelling, objective: Objective, rounds: number): Labelling {
  for (let round = 0; round < rounds; round++) {
    labelling.rows.waiting.fill(1);
    labelling.stale.fill(true);
    alternateOnce(labelling, objective);
  }
  return labelling;
}

/** The same on a copy, unless that would dissolve one of the structures. */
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
  for (let round = 0; round < MOST_ROUNDS; round++) {
    const changed = alternateOnce(proposal, objective);
    const before = energy;
    energy = energyOf(proposal, objective);
    const isHopeless = energy - goal > PATIENCE * (before - energy);
    if (!changed || energy < goal || isHopeless) break;
  }
  return energy;
}

/** Gives the waiting rows their best labels, then re-fits what changed. False if nothing did. */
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

/** Whether it has more rows than fix its model, and is tight enough to count as a structure. */
function isAdmissible(
  { sizes, structures, problem }: Labelling,
  objective: Objective,
  label: number,
  { fits: [fit], lockedLabel }: Structure,
): boolean {
  // The only structure is the scene, whose scale was a guess until it was found. And the copied
  // pixels of a time stamp, which are finer than any measurement, say nothing of the scene's noise.
  const isComparable = structures.length > 1 && objective.typicalScale > objective.leastScale / 2;
  const loosest = isComparable ? objective.looseness * sceneScale(objective) : Infinity;
  const widest = Math.min(WIDEST_SCALE * objective.widestBand, loosest);
  const isSound = sizes[label] >= leastSize(problem) && judgedScale(fit, objective) < widest;
  return isSound || lockedLabel !== undefined;
}

/**
 * Among dense outliers a curve wins only the middle of its band, and a fit to that would be too
 * narrow. So it also takes each outlier by the chance that it belongs, as in expectation–maximisation.
 */
function refit(labelling: Labelling, objective: Objective, label: number): Structure | null {
  const { problem, labels } = labelling;
  const structure = labelling.structure(label);
  if (isCompact(problem.tuning)) {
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
