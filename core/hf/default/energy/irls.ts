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
  { points, kernel }: Problem,
  { model, axes }: Term,
  { rows, shares }: Members,
  start: ScaledModel | undefined,
  { tail, prior, floor, steps }: Reweighting,
): ScaledModel | null {
  kernel.chooseMembers(rows, shares);
  const size = shares?.reduce((sum, share) => sum + share, 0) ?? rows.length;
  const freedom = Math.max(1, axes * (size - model.sampleSize));
  let parameters = start?.parameters ?? null;
  let variance = (start?.scale ?? Infinity) ** 2;

  if (parameters) kernel.measureMembers(parameters, model);
  // Student's weights. The mean square under them gives the scale (Kent, Tyler and Vardi, 1994).
  kernel.weighMembers(tail * (variance + floor * floor));
  for (let step = 0; step < steps; step++) {
    parameters = model.solveWeighted(points, kernel.members, parameters);
    if (!parameters) return null;
    kernel.measureMembers(parameters, model);
    // The weights depend on the scale, and a second pass brings the two close to agreement.
    for (let pass = 0; pass < 2; pass++) {
      const meanSquare = kernel.weighMembers(tail * (variance + floor * floor));
      variance = (size * meanSquare + SCALE_PRIOR * prior ** 2) / (freedom + SCALE_PRIOR);
    }
  }
  return parameters && Number.isFinite(variance)
    ? { parameters, scale: Math.sqrt(variance) }
    : null;
}
