import type { ScaledModel } from "../../geometry/robust-fit.ts";
import { logPeak } from "./likelihood.ts";
import type { Problem } from "./problem.ts";

export interface Structure extends ScaledModel {
  /** For each row, the log-likelihood ratio of lying on this structure against being an outlier. */
  readonly gains: Float32Array;
  readonly pin?: number;
}

export interface Noise {
  readonly tail: number;
  /** The scale that is typical of the scene, towards which each structure's is drawn. */
  readonly scale: number;
}

export function structureOf(
  problem: Problem,
  noise: Noise,
  model: ScaledModel,
  measured = false,
): Structure {
  const { kernel, tuning, background } = problem;
  const { parameters, scale } = model;
  const axes = tuning.residualAxes;
  if (!measured) kernel.measure(parameters);
  const peak = logPeak(axes, noise.tail, scale) - Math.log(background.density(parameters));
  const gains = kernel.logDensities(peak, (noise.tail + axes) / 2, noise.tail * scale * scale);
  return { parameters, scale, gains: gains.slice() };
}

const SCALE_STEPS = 3;

/** One step of expectation–maximisation for the model and scale of these rows. */
export function refit(
  problem: Problem,
  noise: Noise,
  rows: ArrayLike<number>,
  start: ScaledModel | null,
  steps = 1,
): Structure | null {
  const { kernel, model, points, scratch, tuning } = problem;
  const { squared } = kernel;
  const { tail } = noise;
  const axes = tuning.residualAxes;
  const count = (scratch.count = rows.length);
  scratch.rows.set(rows);
  let parameters = start?.parameters ?? null;
  let variance = start ? start.scale ** 2 : Infinity;
  if (parameters) kernel.measure(parameters);
  const freedom = Math.max(1, axes * (count - model.sampleSize)) + tuning.scalePrior;
  for (let step = 0; step < steps; step++) {
    for (let i = 0; i < count; i++) {
      scratch.weights[i] = parameters ? 1 / (tail + squared[scratch.rows[i]] / variance) : 1;
    }
    parameters = model.solveWeighted(points, scratch, parameters);
    if (!parameters) return null;
    kernel.measure(parameters);
    for (let pass = 0; pass < SCALE_STEPS; pass++) {
      let sum = 0;
      let weights = 0;
      for (let i = 0; i < count; i++) {
        const residual = squared[scratch.rows[i]];
        const weight = 1 / (tail + residual / variance);
        sum += weight * residual;
        weights += weight;
      }
      variance =
        ((count * sum) / weights + tuning.scalePrior * noise.scale ** 2) / freedom +
        tuning.leastScale ** 2;
    }
  }
  return (
    parameters && structureOf(problem, noise, { parameters, scale: Math.sqrt(variance) }, true)
  );
}
