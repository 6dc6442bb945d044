/** Homographies of fewer parameters. Each is a linear subspace of H's first eight entries. */
import { homography, solverOfPattern } from "./homography.ts";
import type { Model } from "./model.ts";

/** A shift, a roll and a zoom. */
export const similarity = restricted([1, -2, 3, 2, 1, 4, 0, 0]);

export const affine = restricted([1, 2, 3, 4, 5, 6, 0, 0]);

/**
 * What a camera sees when it pans, tilts, rolls and zooms on the spot: a homography that keeps angles
 * at the middle of the matches. This is K R K⁻¹ to first order in the angle, for any focal length.
 */
export const cameraTurn = restricted([1, -2, 3, 2, 1, 4, 5, 6]);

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
