/** Homographies of fewer parameters. Each is a linear subspace of H's first eight entries. */
import type { PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { directLinearSystem, homography } from "./homography.ts";
import { zeros } from "./matrix3.ts";
import type { Model, WeightedRows } from "./model.ts";
import { invertMap } from "./normalisation.ts";

/** For each of the eight entries, the parameter that it equals, from 1; negative for its opposite. */
type Pattern = readonly number[];

/** A shift, a roll and a zoom. */
export const similarity = restricted([1, -2, 3, 2, 1, 4, 0, 0]);

export const affine = restricted([1, 2, 3, 4, 5, 6, 0, 0]);

/**
 * What a camera sees when it pans, tilts, rolls and zooms on the spot: a homography that keeps angles
 * at the middle of the matches. This is K R K⁻¹ to first order in the angle, for any focal length.
 */
export const cameraTurn = restricted([1, -2, 3, 2, 1, 4, 5, 6]);

function restricted(pattern: Pattern): Model {
  const size = Math.max(...pattern);
  // For a second view whose y axis points the other way, as that of a map does.
  const mirrored = pattern.map((parameter, entry) =>
    entry === 3 || entry === 4 ? -parameter : parameter,
  );

  function solveWeighted(
    points: PointSet,
    members: WeightedRows,
    start: Float64Array | null,
  ): Float64Array | null {
    const system = 2 * members.count >= size ? directLinearSystem(points, members, start) : null;
    if (!system) return null;
    const { right } = system;
    const isMirrored = members.count > 2 && right[0] * right[4] < right[1] * right[3];
    const entries = isMirrored ? mirrored : pattern;
    const normal = zeros(size * size);
    const solution = zeros(size);
    for (let i = 0; i < 8; i++) {
      if (entries[i] === 0) continue;
      const row = Math.abs(entries[i]) - 1;
      solution[row] += Math.sign(entries[i]) * right[i];
      for (let j = 0; j < 8; j++) {
        if (entries[j] === 0) continue;
        const product = system.normal[i > j ? 8 * i + j : 8 * j + i];
        normal[size * row + Math.abs(entries[j]) - 1] +=
          Math.sign(entries[i] * entries[j]) * product;
      }
    }
    if (!factorInPlace(normal, size)) return null;
    solveInPlace(normal, size, solution);
    const h = entries.map((entry) => entry && Math.sign(entry) * solution[Math.abs(entry) - 1]);
    h.push(1);
    return homography.remap(Float64Array.from(h), invertMap(system.map));
  }

  const weights = new Float64Array(size / 2).fill(1);
  return {
    ...homography,
    sampleSize: size / 2,
    solveWeighted,
    solveMinimal(points, rows) {
      const h = solveWeighted(points, { rows, weights, count: rows.length }, null);
      return h ? [h] : [];
    },
  };
}
