import type { ScaledModel } from "../../../geometry/robust-fit.ts";
import type { Problem } from "../problem.ts";
import type { Term } from "../kinds.ts";

/** Rows, each with the probability that it belongs. Without `shares`, all surely do. */
export interface Members {
  readonly rows: Int32Array;
  readonly shares?: Float32Array;
}

interface Reweighting {
  readonly tail: number;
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
export function reweight(
  { points, kernel, scratch }: Problem,
  { model, axes }: Term,
  { rows, shares }: Members,
  start: ScaledModel | undefined,
  { tail, prior, floor, steps }: Reweighting,
): ScaledModel | null {
  const { squared } = kernel;
  const { weights } = scratch;
  scratch.count = rows.length;
  scratch.rows.set(rows);
  const size = shares?.reduce((sum, share) => sum + share, 0) ?? rows.length;
  const freedom = Math.max(1, axes * (size - model.sampleSize));
  let parameters = start?.parameters ?? null;
  let variance = (start?.scale ?? Infinity) ** 2;

  /** Sets Student's weights, and gives the mean square under them (Kent, Tyler and Vardi, 1994). */
  function weigh(): number {
    const spread = tail * (variance + floor * floor);
    let squares = 0;
    let total = 0;
    for (let i = 0; i < rows.length; i++) {
      const weight = (weights[i] = (shares ? shares[i] : 1) / (1 + squared[rows[i]] / spread));
      squares += weight * squared[rows[i]];
      total += weight;
    }
    return squares / total;
  }

  if (parameters) kernel.measure(parameters, model);
  else squared.fill(0);
  weigh();
  for (let step = 0; step < steps; step++) {
    parameters = model.solveWeighted(points, scratch, parameters);
    if (!parameters) return null;
    kernel.measure(parameters, model);
    // The weights depend on the scale, and a second pass brings the two close to agreement.
    for (let pass = 0; pass < 2; pass++) {
      variance = (size * weigh() + SCALE_PRIOR * prior ** 2) / (freedom + SCALE_PRIOR);
    }
  }
  return parameters && Number.isFinite(variance)
    ? { parameters, scale: Math.sqrt(variance) }
    : null;
}
