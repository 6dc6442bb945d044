import { fitRobustly, type ScaledModel } from "../../../geometry/robust-fit.ts";
import { selectRows } from "../../../points.ts";
import { OWN, type Term } from "../kinds.ts";
import { SAMPLE_ROWS, type Problem } from "../problem.ts";
import { gainsOf } from "./likelihood.ts";
import type { Objective } from "./objective.ts";

/**
 * What a structure's fit starts from. A term without a fit here starts from plain least squares.
 */
export interface StructureStart {
  /** For each of the problem's terms. */
  readonly fits: readonly ScaledModel[];
  /** The locked label that it stands for. */
  readonly lockedLabel?: number;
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

/** Fits a structure to these rows, and scores it against all. Null if they give no model. */
export function fitStructure(
  problem: Problem,
  objective: Objective,
  allRows: Int32Array,
  start: StructureStart,
  { steps = 1, shares }: { steps?: number; shares?: Float32Array } = {},
): Structure | null {
  const rows = allRows.subarray(0, objective.refitRows);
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
            prior: index === OWN ? objective.typicalScale : fits[OWN].scale,
            floor: objective.noiseFloors[index],
            studentDof: objective.studentDof,
            steps: from ? steps : FRESH_STEPS,
          });
    if (!fit) return null;
    fits.push(fit);
  }
  const gains = gainsOf(problem, objective, fits, rows);
  const { locks } = problem;
  for (let row = 0; locks && row < gains.length; row++) {
    if (!locks.locked[row]) continue;
    const isOwn = locks.labels[row] === start.lockedLabel;
    // The likelihood still decides among the parts of a merged label.
    gains[row] = isOwn ? LOCKED_GAIN + Math.max(0, gains[row]) : -LOCKED_GAIN;
  }
  return { fits, gains, lockedLabel: start.lockedLabel };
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

/** The prior counts for a structure's scale as much as this many residuals do. */
const SCALE_PRIOR = 4;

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
