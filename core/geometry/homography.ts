import type { PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { MatchMoments } from "./match-moments.ts";
import { afterSimilarity, asSolutions, divided, inner, zeros, type Matrix3 } from "./matrix3.ts";
import type { CoordinateMap, Model, WeightedRows } from "./model.ts";
import { invertMap, normalisingMap } from "./normalisation.ts";

/** A plane seen in two views: x2 ~ H x1. */
export const homography: Model = {
  name: "homography",
  sampleSize: 4,
  codimension: () => 2,
  solveMinimal,
  solveWeighted,
  squaredResiduals,
  remap: remapHomography,
};

/** A triangle flatter than this, as a share of the sample's largest, counts as a line. */
const FLAT_TRIANGLE = 1e-6;

/** Maps the projective basis of the first four points to that of the second. */
function solveMinimal({ coordinates }: PointSet, sample: Int32Array): Float64Array[] {
  const a = 4 * sample[0];
  const b = 4 * sample[1];
  const c = 4 * sample[2];
  const d = 4 * sample[3];
  const ratios: number[] = [];
  let smallest = Infinity;
  let largest = 0;
  for (const [p, q, r] of [
    [d, b, c],
    [a, d, c],
    [a, b, d],
    [a, b, c],
  ]) {
    const first = doubleArea(coordinates, p, q, r);
    const second = doubleArea(coordinates, p + 2, q + 2, r + 2);
    smallest = Math.min(smallest, Math.abs(first), Math.abs(second));
    largest = Math.max(largest, Math.abs(first), Math.abs(second));
    ratios.push(second / first);
    // Points of a plane in front of both cameras keep their order around each other.
    if (!(ratios[0] * (second / first) > 0)) return [];
  }
  if (smallest <= FLAT_TRIANGLE * largest) return [];

  const h = zeros(9);
  const corners = [a, b, c, a, b];
  for (let i = 0; i < 3; i++) {
    const p = corners[i + 1];
    const q = corners[i + 2];
    const side0 = ratios[i] * (coordinates[p + 1] - coordinates[q + 1]);
    const side1 = ratios[i] * (coordinates[q] - coordinates[p]);
    const side2 = -side0 * coordinates[p] - side1 * coordinates[p + 1];
    for (let row = 0; row < 3; row++) {
      const target = row < 2 ? coordinates[corners[i] + 2 + row] : 1;
      h[3 * row] += target * side0;
      h[3 * row + 1] += target * side1;
      h[3 * row + 2] += target * side2;
    }
  }
  return asSolutions(h);
}

function doubleArea(xy: Float64Array, p: number, q: number, r: number): number {
  return (xy[q] - xy[p]) * (xy[r + 1] - xy[p + 1]) - (xy[r] - xy[p]) * (xy[q + 1] - xy[p + 1]);
}

/** The normal equations of the first eight entries of H, in the coordinates that `map` gives. */
export interface LinearSystem {
  /** 8 × 8 and symmetric. Only the lower triangle is filled. */
  readonly normal: number[];
  readonly right: number[];
  readonly map: CoordinateMap;
}

function solveWeighted(
  points: PointSet,
  members: WeightedRows,
  start: Float64Array | null,
): Float64Array | null {
  const system = members.count >= 4 ? directLinearSystem(points, members, start) : null;
  if (!system || !factorInPlace(system.normal, 8)) return null;
  const h = system.right;
  solveInPlace(system.normal, 8, h);
  h[8] = 1;
  return remapHomography(h, invertMap(system.map));
}

/**
 * The direct linear transform on the structure's own normalised points. Their centre maps to a
 * finite point, so the last entry may be fixed at 1. Dividing by the projective depth under `start`
 * turns the algebraic error into the transfer error.
 */
export function directLinearSystem(
  points: PointSet,
  members: WeightedRows,
  start: Float64Array | null,
): LinearSystem | null {
  const map = normalisingMap(points, members);
  if (!map) return null;
  const moments = new MatchMoments(points, members, map, (x, y) =>
    start ? 1 / (start[6] * x + start[7] * y + start[8]) ** 2 : 1,
  );
  const normal = zeros(64);
  const right = zeros(9);
  for (let k = 0; k < 3; k++) {
    for (let axis = 0; axis < 2; axis++) {
      const row = 3 * axis + k;
      for (let l = 0; l < 3; l++) normal[8 * row + 3 * axis + l] = moments.at(2, 2, k, l);
      for (let l = 0; l < 2; l++) normal[8 * (6 + l) + row] = -moments.at(axis, 2, k, l);
      right[row] = moments.at(axis, 2, k, 2);
      if (k === 2) continue;
      for (let l = 0; l < 2; l++) normal[8 * (6 + k) + 6 + l] += moments.at(axis, axis, k, l);
      right[6 + k] -= moments.at(axis, axis, k, 2);
    }
  }
  return { normal, right, map };
}

/** Sampson's approximation of the distance to the nearest exact match, both points moving. */
function squaredResiduals(points: PointSet, h: Float64Array, out: Float64Array): void {
  const { coordinates, count } = points;
  // Read once: for all that the compiler knows, a write to `out` could change them.
  const [h0, h1, h2, h3, h4, h5, h6, h7, h8] = h;
  for (let row = 0; row < count; row++) {
    const x = coordinates[4 * row];
    const y = coordinates[4 * row + 1];
    const u = coordinates[4 * row + 2];
    const v = coordinates[4 * row + 3];
    const depth = h6 * x + h7 * y + h8;
    const errorU = h0 * x + h1 * y + h2 - u * depth;
    const errorV = h3 * x + h4 * y + h5 - v * depth;
    const ux = h0 - u * h6;
    const uy = h1 - u * h7;
    const vx = h3 - v * h6;
    const vy = h4 - v * h7;
    const uu = ux * ux + uy * uy + depth * depth;
    const vv = vx * vx + vy * vy + depth * depth;
    const uv = ux * vx + uy * vy;
    const squared =
      (errorU * errorU * vv - 2 * errorU * errorV * uv + errorV * errorV * uu) /
      (uu * vv - uv * uv);
    out[row] = squared >= 0 ? squared : Infinity;
  }
}

/** The standard form ends in 1, or has unit length if its last entry vanishes. */
export function remapHomography(
  h: Matrix3,
  { scale, secondScale = scale, shift }: CoordinateMap,
): Float64Array {
  const mapped = afterSimilarity(h, scale, shift[0], shift[1]);
  for (let i = 0; i < 6; i++)
    mapped[i] = secondScale * mapped[i] + shift[i < 3 ? 2 : 3] * mapped[6 + (i % 3)];
  const length = Math.sqrt(inner(mapped, mapped));
  return divided(mapped, Math.abs(mapped[8]) > Number.EPSILON ** 2 * length ? mapped[8] : length);
}
