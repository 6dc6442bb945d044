import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { UNPINNED } from "../result.ts";
import { logPeak } from "./likelihood.ts";
import type { Objective } from "./objective.ts";
import type { Problem } from "./problem.ts";
import { territory, TYPICAL_HEIGHT } from "./territory.ts";

export interface Origin extends ScaledModel {
  /** The pinned label that it stands for. */
  readonly pin?: number;
}

export interface Structure extends Origin {
  /** For each row, the log-likelihood ratio of lying on this structure against being an outlier. */
  readonly gains: Float32Array;
}

/** The gain of a pinned row on its own structure, and its loss on any other: no move can pay it. */
const PIN_GAIN = 1000;
/** Steps towards the scale's fixed point after each solve. */
const SCALE_STEPS = 2;
/** Re-fits from plain least squares to a robust model. */
const FRESH_STEPS = 3;
/** The scene's scale counts for a structure's own as much as this many residuals do. */
const SCALE_PRIOR = 4;
/** With fewer rows, those of the other folds leave the model open. With more, no row can bend it. */
const LEAST_CROSS_VALIDATED_ROWS = 16;
const MOST_CROSS_VALIDATED_ROWS = 150;

/** Scores a model as it is. `rows` give its territory. */
export function structureOf(
  problem: Problem,
  objective: Objective,
  origin: Origin,
  rows: Int32Array | null,
): Structure {
  problem.kernel.measure(origin.parameters);
  return scoreMeasured(problem, objective, origin, rows);
}

/** A robust model of these rows alone. Null if they give none. */
export function fitAfresh(
  problem: Problem,
  objective: Objective,
  rows: Int32Array,
): Structure | null {
  return refit(problem, objective, rows, null, FRESH_STEPS);
}

/**
 * Steps of expectation–maximisation for the model and the scale of these rows, from `start` or from
 * plain least squares. Null if the rows give no model.
 */
export function refit(
  problem: Problem,
  objective: Objective,
  rows: Int32Array,
  start: Origin | null,
  steps = 1,
): Structure | null {
  const { kernel, model, points, scratch, tuning } = problem;
  const { squared } = kernel;
  const { tail, sceneScale } = objective;
  // Rows are in random order, so the first ones are a fair sample.
  const count = (scratch.count = Math.min(rows.length, objective.refitRows));
  for (let i = 0; i < count; i++) scratch.rows[i] = rows[i];
  const freedom = Math.max(1, tuning.residualAxes * (count - model.sampleSize));
  let parameters = start?.parameters ?? null;
  let variance = start ? start.scale ** 2 : Infinity;
  if (parameters) kernel.measure(parameters);

  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < count; i++) {
      scratch.weights[i] = parameters ? 1 / (tail + squared[rows[i]] / variance) : 1;
    }
    parameters = model.solveWeighted(points, scratch, parameters);
    if (!parameters) return null;
    kernel.measure(parameters);
    for (let pass = 0; pass < SCALE_STEPS; pass++) {
      const squares = count * robustMeanSquare(squared, rows, count, tail * variance);
      const pooled = (squares + SCALE_PRIOR * sceneScale ** 2) / (freedom + SCALE_PRIOR);
      variance = pooled + tuning.leastScale ** 2;
    }
  }
  if (!parameters || !Number.isFinite(variance)) return null;
  if (
    objective.folds > 0 &&
    count >= LEAST_CROSS_VALIDATED_ROWS &&
    count < MOST_CROSS_VALIDATED_ROWS
  ) {
    crossValidate(problem, parameters, objective.folds);
  }
  const scale = Math.sqrt(variance);
  const origin = { parameters, scale, pin: start?.pin };
  return scoreMeasured(problem, objective, origin, rows);
}

/**
 * The mean of the rows' squared residuals under Student's weights. Dividing by the weights, not by
 * the count, gives the scale the same fixed point and reaches it sooner (Kent, Tyler and Vardi).
 */
export function robustMeanSquare(
  squared: Float32Array,
  rows: Int32Array,
  count: number,
  spread: number,
): number {
  let sum = 0;
  let weights = 0;
  for (let i = 0; i < count; i++) {
    const weight = 1 / (1 + squared[rows[i]] / spread);
    sum += weight * squared[rows[i]];
    weights += weight;
  }
  return sum / weights;
}

function scoreMeasured(
  { kernel, tuning, background, points, pinned }: Problem,
  { tail, reach, refitRows }: Objective,
  { parameters, scale, pin }: Origin,
  rows: Int32Array | null,
): Structure {
  const axes = tuning.residualAxes;
  let peak = logPeak(axes, tail, scale) - Math.log(background.density(parameters));
  const hasTerritory = reach > 0 && rows !== null && rows.length > 0;
  const bump = hasTerritory
    ? territory(points, rows, Math.min(rows.length, refitRows), reach)
    : null;
  if (bump) peak -= TYPICAL_HEIGHT * reach;
  const gains = kernel.logDensities(peak, (tail + axes) / 2, tail * scale * scale, bump).slice();
  pinned?.forEach((label, row) => {
    if (label !== UNPINNED) gains[row] = label === pin ? PIN_GAIN : -PIN_GAIN;
  });
  return { parameters, scale, gains, pin };
}

/** Leaves in the kernel each row's residual to a model that was fitted without the row's fold. */
function crossValidate(
  { kernel, model, points, scratch }: Problem,
  parameters: Float64Array,
  folds: number,
): void {
  const held = kernel.squared.slice();
  const weights = scratch.weights.slice(0, scratch.count);
  for (let fold = 0; fold < folds; fold++) {
    for (let i = 0; i < scratch.count; i++) {
      scratch.weights[i] = scratch.rows[i] % folds === fold ? 0 : weights[i];
    }
    const partial = model.solveWeighted(points, scratch, parameters);
    if (!partial) continue;
    kernel.measure(partial);
    for (let row = fold; row < held.length; row += folds) held[row] = kernel.squared[row];
  }
  kernel.squared.set(held);
}
