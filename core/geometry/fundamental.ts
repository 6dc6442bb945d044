import type { PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { MatchMoments } from "./match-moments.ts";
import {
  afterSimilarity,
  cofactors,
  divided,
  inner,
  plusScaled,
  transpose,
  zeros,
  type Matrix3,
} from "./matrix3.ts";
import type { CoordinateMap, Model, WeightedRows } from "./model.ts";
import { invertMap, normalisingMap } from "./normalisation.ts";
import { solveSevenPoint } from "./seven-point.ts";

/** A rigid motion seen in two views: x2ᵀ F x1 = 0, with F of rank two. */
export const fundamental: Model = {
  name: "fundamental",
  sampleSize: 7,
  codimension: () => 1,
  solveMinimal: solveSevenPoint,
  solveWeighted,
  squaredResiduals,
  remap,
};

/** Added to the diagonal, as a share of the total weight, so that exact points can be factored. */
const RIDGE = 1e-12;
/** Inverse iterations without and with the rank constraint; more change no label on real data. */
const FREE_STEPS = 3;
const CONSTRAINED_STEPS = 6;
/** The squared angle of a step after which the iteration has converged. */
const SETTLED = 1e-10;
/** Newton steps onto det F = 0. Each squares the error. */
const RANK_STEPS = 4;
/** Inverse iteration needs only a start that is not orthogonal to the answer. */
const ARBITRARY_START = [0.01, 0.02, 0.3, 0.04, 0.05, 0.6, -0.7, -0.8, 0.09];

/**
 * Least squares with Sampson weights from `start` and Taubin's normalisation, by inverse iteration.
 * The rank constraint is part of the iteration: cutting the least singular value afterwards would
 * move the matrix of a small object by many times its noise.
 */
function solveWeighted(
  points: PointSet,
  members: WeightedRows,
  start: Float64Array | null,
): Float64Array | null {
  const map = members.count >= 7 ? normalisingMap(points, members) : null;
  if (!map) return null;
  const moments = new MatchMoments(points, members, map, (x, y, u, v) =>
    start ? 1 / squaredGradient(start, x, y, u, v) : 1,
  );
  const normal = zeros(81);
  for (let row = 0; row < 9; row++) {
    for (let column = 0; column <= row; column++) {
      normal[9 * row + column] = moments.at((row / 3) | 0, (column / 3) | 0, row % 3, column % 3);
    }
    normal[10 * row] += RIDGE * moments.at(2, 2, 2, 2);
  }
  if (!factorInPlace(normal, 9)) return null;

  const [first, second] = [zeros(9), zeros(9)];
  for (let i = 0; i < 9; i++) {
    first[i] = moments.at(2, 2, (i / 3) | 0, i % 3);
    second[i] = moments.at((i / 3) | 0, i % 3, 2, 2);
  }

  let f = start ? inCoordinates(start, map) : ARBITRARY_START;
  for (let step = start ? 0 : -FREE_STEPS; step < CONSTRAINED_STEPS; step++) {
    let next = gradientMomentsTimes(first, second, f);
    solveInPlace(normal, 9, next);
    if (step >= 0) {
      // det F = 0, linearised about f and made homogeneous.
      const gradient = cofactors(f);
      const constraint = plusScaled(gradient, (-2 * inner(gradient, f)) / (3 * inner(f, f)), f);
      const correction = constraint.slice();
      solveInPlace(normal, 9, correction);
      const stiffness = inner(constraint, correction);
      if (stiffness > 0) next = plusScaled(next, -inner(constraint, next) / stiffness, correction);
    }
    const length = Math.sqrt(inner(next, next));
    if (!(length > 0 && length < Infinity)) return null;
    for (let i = 0; i < 9; i++) next[i] /= length;
    const isSettled = step >= 0 && inner(next, f) ** 2 > (1 - SETTLED) * inner(f, f);
    f = next;
    if (isSettled) break;
  }
  for (let step = 0; step < RANK_STEPS; step++) {
    const gradient = cofactors(f);
    const slope = inner(gradient, gradient);
    if (slope > 0) f = plusScaled(f, -inner(gradient, f) / (3 * slope), gradient);
  }
  return remap(f, invertMap(map));
}

/**
 * N f, where fᵀ N f is the weighted sum of the squared gradients of x2ᵀ F x1. `first` and `second`
 * are the 3 × 3 moments of each view.
 */
function gradientMomentsTimes(first: Matrix3, second: Matrix3, f: Matrix3): number[] {
  const product = zeros(9);
  for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 3; j++) {
      for (let k = 0; k < 3; k++) {
        product[3 * i + j] += f[3 * i + k] * first[3 * k + j];
        product[3 * j + i] += f[3 * k + i] * second[3 * k + j];
      }
    }
  }
  return product;
}

function squaredGradient(f: Float64Array, x: number, y: number, u: number, v: number): number {
  const du = f[0] * x + f[1] * y + f[2];
  const dv = f[3] * x + f[4] * y + f[5];
  const dx = f[0] * u + f[3] * v + f[6];
  const dy = f[1] * u + f[4] * v + f[7];
  return du * du + dv * dv + dx * dx + dy * dy;
}

/** Sampson's approximation of the distance to the nearest exact match, both points moving. */
function squaredResiduals(points: PointSet, f: Float64Array, out: Float64Array): void {
  const { coordinates, count } = points;
  const [f0, f1, f2, f3, f4, f5, f6, f7, f8] = f;
  for (let row = 0; row < count; row++) {
    const x = coordinates[4 * row];
    const y = coordinates[4 * row + 1];
    const u = coordinates[4 * row + 2];
    const v = coordinates[4 * row + 3];
    const du = f0 * x + f1 * y + f2;
    const dv = f3 * x + f4 * y + f5;
    const dx = f0 * u + f3 * v + f6;
    const dy = f1 * u + f4 * v + f7;
    const error = u * du + v * dv + (f6 * x + f7 * y + f8);
    const squared = (error * error) / (du * du + dv * dv + dx * dx + dy * dy);
    out[row] = squared >= 0 ? squared : Infinity;
  }
}

function inCoordinates(f: Matrix3, { scale, secondScale = scale, shift }: CoordinateMap): number[] {
  const firstMapped = afterSimilarity(f, scale, shift[0], shift[1]);
  return transpose(afterSimilarity(transpose(firstMapped), secondScale, shift[2], shift[3]));
}

/** The standard form has unit length, and its largest entry is positive. */
function remap(f: Matrix3, map: CoordinateMap): Float64Array {
  const mapped = inCoordinates(f, map);
  const largest = mapped.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
  return divided(mapped, Math.sign(largest) * Math.sqrt(inner(mapped, mapped)));
}
