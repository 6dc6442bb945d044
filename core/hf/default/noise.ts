/** What the labelled rows say of the noise in the whole scene. */
import { medianScale } from "../../geometry/robust-fit.ts";
import type { Labelling } from "./labelling.ts";
import { logPeak } from "./likelihood.ts";
import { robustMeanSquare, type Origin } from "./structure.ts";

/** From tails nearly as heavy as Cauchy's to nearly Gaussian ones. */
const TAILS = [1.5, 2, 3, 5, 8, 15];
/** Rows of each structure that judge the tail. */
const TAIL_ROWS = 150;
const SCALE_STEPS = 3;

/** The scale of the median inlier's structure, or null if there is no inlier. */
export function typicalScale({ structures, sizes, labels }: Labelling): number | null {
  const order = structures
    .map((_, i) => i)
    .sort((a, b) => structures[a].scale - structures[b].scale);
  let remaining = (labels.length - sizes[0]) / 2;
  const middle = order.find((index) => (remaining -= sizes[index + 1]) <= 0);
  return middle === undefined ? null : structures[middle].scale;
}

/** The structures with the scales of their own residuals, free of the search's floor and prior. */
export function withMeasuredScales(labelling: Labelling): Origin[] {
  const { kernel, model, points } = labelling.problem;
  return labelling.structures.map(({ parameters, scale, pin }, index) => {
    const squared = kernel.measure(parameters);
    const own = Float64Array.from(labelling.rowsOf(index + 1), (row) => squared[row]);
    const measured =
      own.length > model.sampleSize ? medianScale(model, points.dimension, own) : NaN;
    return { parameters, scale: Number.isFinite(measured) ? measured : scale, pin };
  });
}

/** The degrees of freedom of the t distribution under which the inliers' residuals are likeliest. */
export function likeliestTail(labelling: Labelling): number {
  const { kernel, tuning } = labelling.problem;
  const axes = tuning.residualAxes;
  const likelihoods = TAILS.map(() => 0);
  labelling.structures.forEach(({ parameters, scale }, index) => {
    const squared = kernel.measure(parameters);
    const rows = labelling.rowsOf(index + 1, TAIL_ROWS);
    if (rows.length === 0) return;
    let variance = scale * scale;
    TAILS.forEach((tail, which) => {
      for (let step = 0; step < SCALE_STEPS; step++) {
        const meanSquare = robustMeanSquare(squared, rows, rows.length, tail * variance);
        variance = meanSquare / axes + tuning.leastScale ** 2;
      }
      let fall = 0;
      for (const row of rows) fall += Math.log(1 + squared[row] / (tail * variance));
      const peak = logPeak(axes, tail, Math.sqrt(variance));
      likelihoods[which] += rows.length * peak - ((tail + axes) / 2) * fall;
    });
  });
  return TAILS[likelihoods.indexOf(Math.max(...likelihoods))];
}
