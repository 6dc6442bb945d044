import { fitRobustly, type ScaledModel } from "../../../geometry/robust-fit.ts";
import { selectRows } from "../../../points.ts";
import type { Locks } from "../../locks.ts";
import { OWN, SAMPLE_ROWS, type Term, type Problem } from "../problem.ts";
import { gainsOf, SCALE_PRIOR, type Objective } from "./energy.ts";

/**
 * What a structure's fit starts from. A term without a fit here starts from plain least squares.
 */
export interface StructureStart {
  /** For each of the problem's terms. */
  readonly fits: readonly ScaledModel[];
  /** The locked label that it stands for. */
  readonly lockedLabel?: number;
  /** Whether only the user's locks call for it. Then no prior speaks against its existence. */
  readonly isImposed?: boolean;
}

export interface Structure extends StructureStart {
  /** For each row, the log-likelihood ratio of lying on this structure against being an outlier. */
  readonly gains: Float32Array;
}

export const COLD_START: StructureStart = { fits: [] };

/**
 * Nats. A locked row's gain on its own label, and its loss on any other. It outweighs every other
 * term.
 */
const LOCKED_GAIN = 1000;
/** Steps of reweighting from plain least squares to a robust model. */
const FRESH_STEPS = 3;

/** A start for rows with outliers among them: the model of least median residual. */
export function robustStart({ model, points }: Problem, rows: Int32Array): StructureStart {
  const fit = fitRobustly(model, selectRows(points, rows.subarray(0, SAMPLE_ROWS)));
  return fit ? { fits: [fit] } : COLD_START;
}

/** The largest scale, as a share of `maxThreshold`: nine in ten residuals are then still under that. */
const MAX_SCALE_SHARE = 0.6;

interface Fitting {
  /** Of reweighting. With 0, the start's models are only scored. */
  readonly steps?: number;
  /** The probability that each row belongs. */
  readonly shares?: Float32Array;
  /** The number of rows that the structure would have, if these are a sample of them. */
  readonly size?: number;
}

/** Fits a structure to these rows, and scores it against all. Null if they give no model. */
export function fitStructure(
  problem: Problem,
  objective: Objective,
  allRows: Int32Array,
  start: StructureStart,
  { steps = 1, shares, size = allRows.length }: Fitting = {},
): Structure | null {
  const rows = allRows.subarray(0, objective.fitRows);
  const members = { rows, shares: shares?.subarray(0, rows.length) };
  const fits: ScaledModel[] = [];
  for (const [index, term] of problem.terms.entries()) {
    const from = start.fits.at(index);
    const fit =
      from && steps === 0
        ? from
        : reweight(problem, term, members, from, {
            // The prior for parallax is the noise, so an object counts as flat until its rows show
            // depth.
            prior: index === OWN ? objective.noise : fits[OWN].scale,
            floor: objective.floors[index],
            studentDof: objective.studentDof,
            steps: from ? steps : FRESH_STEPS,
          });
    if (!fit) return null;
    const largest = index === OWN ? MAX_SCALE_SHARE * objective.maxThreshold : Infinity;
    fits.push({ parameters: fit.parameters, scale: Math.min(fit.scale, largest) });
  }
  const { lockedLabel, isImposed } = start;
  const gains = gainsOf(problem, objective, { fits, isImposed }, rows, size);
  return underLocks({ fits, gains, lockedLabel, isImposed }, problem.locks);
}

/** The structure with gains that keep each locked row on its own label, and off any other. */
export function underLocks(structure: Structure, locks: Locks | null): Structure {
  if (!locks) return structure;
  const gains = structure.gains.map((gain, row) => {
    if (!locks.locked[row]) return gain;
    const isOwn = locks.labels[row] === structure.lockedLabel;
    // The likelihood still decides among the parts of a merged label.
    return isOwn ? LOCKED_GAIN + Math.max(0, gain) : -LOCKED_GAIN;
  });
  return { ...structure, gains };
}

/** Rows, each with the probability that it belongs. Without `shares`, all surely do. */
interface Members {
  readonly rows: Int32Array;
  readonly shares?: Float32Array;
}

interface Reweighting {
  readonly studentDof: number;
  /** The scale that is expected before the rows are seen. */
  readonly prior: number;
  /** Added to the scale in quadrature for the weights, and left out of the result. */
  readonly floor: number;
  readonly steps: number;
}

/**
 * Iteratively reweighted least squares under Student's t, for the model and the scale of one term,
 * from `start` or from plain least squares. Null if the rows give no model.
 */
function reweight(
  { points, kernel }: Problem,
  { model, axes }: Term,
  { rows, shares }: Members,
  start: ScaledModel | undefined,
  { studentDof, prior, floor, steps }: Reweighting,
): ScaledModel | null {
  kernel.chooseMembers(rows, shares);
  const size = shares?.reduce((sum, share) => sum + share, 0) ?? rows.length;
  const freedom = Math.max(1, axes * (size - model.sampleSize));
  let parameters = start?.parameters ?? null;
  let variance = (start?.scale ?? Infinity) ** 2;

  if (parameters) kernel.measureMembers(parameters, model);
  // Student's weights. The mean square under them gives the scale (Kent, Tyler and Vardi, 1994).
  kernel.weighMembers(studentDof * (variance + floor * floor));
  for (let step = 0; step < steps; step++) {
    parameters = model.solveWeighted(points, kernel.members, parameters);
    if (!parameters) return null;
    kernel.measureMembers(parameters, model);
    // The weights depend on the scale, and a second pass brings the two close to agreement.
    for (let pass = 0; pass < 2; pass++) {
      const meanSquare = kernel.weighMembers(studentDof * (variance + floor * floor));
      variance = (size * meanSquare + SCALE_PRIOR * prior ** 2) / (freedom + SCALE_PRIOR);
    }
  }
  return parameters && Number.isFinite(variance)
    ? { parameters, scale: Math.sqrt(variance) }
    : null;
}
