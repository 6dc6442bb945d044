/** Homographies of fewer parameters. Each is a linear subspace of H's first eight entries. */
import type { PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { directLinearSystem, homography, remapHomography } from "./homography.ts";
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
  const upright = basisOf(pattern);
  // For a second view whose y axis points the other way, as that of a map does.
  const mirrored = basisOf(
    pattern.map((parameter, entry) => (entry === 3 || entry === 4 ? -parameter : parameter)),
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
    const basis = isMirrored ? mirrored : upright;
    const normal = zeros(size * size);
    const solution = zeros(size);
    for (let i = 0; i < basis.length; i++) {
      const { entry, parameter, sign } = basis[i];
      solution[parameter] += sign * right[entry];
      for (let j = 0; j < basis.length; j++) {
        const other = basis[j];
        if (other.parameter > parameter) continue;
        const product = system.normal[i > j ? 8 * entry + other.entry : 8 * other.entry + entry];
        normal[size * parameter + other.parameter] += sign * other.sign * product;
      }
    }
    if (!factorInPlace(normal, size)) return null;
    solveInPlace(normal, size, solution);
    const h = zeros(9);
    for (const { entry, parameter, sign } of basis) h[entry] = sign * solution[parameter];
    h[8] = 1;
    return remapHomography(h, invertMap(system.map));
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

/** The entries that are not 0, each with its parameter from 0. */
function basisOf(pattern: Pattern): { entry: number; parameter: number; sign: number }[] {
  return pattern.flatMap((code, entry) =>
    code === 0 ? [] : [{ entry, parameter: Math.abs(code) - 1, sign: Math.sign(code) }],
  );
}
