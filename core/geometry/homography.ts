import { matchKernel } from "../kernels/match-kernel.ts";
import type { Model } from "./model.ts";

/** A plane seen in two views: x2 ~ H x1. Its algebra is in `core/kernels/assembly/matches`. */
export const homography: Model = {
  name: "homography",
  sampleSize: 4,
  codimension: () => 2,
  solveMinimal: (points, sample) => matchKernel().solveMinimal("solveFourPoint", points, sample),
  solveWeighted: solverOfPattern([1, 2, 3, 4, 5, 6, 7, 8]),
  squaredResiduals: (points, h, out) =>
    matchKernel().squaredResiduals("homographyResiduals", points, h, out),
  remap: (h, map) => matchKernel().remap("remapHomography", h, map),
};

/**
 * Least squares over a linear subspace of H's first eight entries. For each, the pattern holds the
 * parameter that it equals: from 1, negative for its opposite, and 0 for none.
 */
function solverOfPattern(pattern: readonly number[]): Model["solveWeighted"] {
  const codes = Float64Array.from(pattern);
  return (points, members, start) =>
    matchKernel().solveWeighted("fitHomography", points, members, start, codes);
}

// Homographies of fewer parameters, each a linear subspace of H's first eight entries.

/** Translation, rotation and uniform scale. */
export const similarity = restricted([1, -2, 3, 2, 1, 4, 0, 0]);

export const affine = restricted([1, 2, 3, 4, 5, 6, 0, 0]);

/**
 * Pure camera rotation and zoom: a homography that is conformal at the centre of the matches. This
 * is K R K⁻¹ to first order in the angle, for any focal length.
 */
export const cameraRotation = restricted([1, -2, 3, 2, 1, 4, 5, 6]);

function restricted(pattern: readonly number[]): Model {
  const sampleSize = Math.max(...pattern) / 2;
  const solveWeighted = solverOfPattern(pattern);
  const weights = new Float64Array(sampleSize).fill(1);
  return {
    ...homography,
    sampleSize,
    solveWeighted,
    solveMinimal(points, rows) {
      const h = solveWeighted(points, { rows, weights, count: rows.length }, null);
      return h ? [h] : [];
    },
  };
}
