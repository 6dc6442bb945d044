/**
 * The radial distortion of both views of normalised matches. Nothing says where a photo's centre is,
 * so a point p goes to (p + |p|² (a, b)) / (1 − k |p|²): the division model (Fitzgibbon, 2001) about an
 * unknown centre, less the part that any H or F absorbs.
 */
import { matchKernel } from "../kernels/match-kernel.ts";
import { pointSet, type PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { cofactors, inner, zeros, type Matrix3 } from "./matrix3.ts";

/** k, a and b of the first view, then of the second. */
export type Lens = readonly number[];

/** The models whose matches can show it. */
export type LensModel = "homography" | "fundamental";

const TERMS = 6;
/** Keeps a point beyond the lens's field of view finite. */
const MIN_DEPTH = 0.05;
export const PINHOLE: Lens = zeros(TERMS);

export function undistort({ coordinates }: PointSet, lens: Lens): PointSet {
  const straight = new Float64Array(coordinates.length);
  for (let at = 0; at < straight.length; at += 2) {
    const view = at % 4 === 0 ? 0 : 3;
    const x = coordinates[at];
    const y = coordinates[at + 1];
    const squared = x * x + y * y;
    const depth = Math.max(MIN_DEPTH, 1 - lens[view] * squared);
    straight[at] = (x + squared * lens[view + 1]) / depth;
    straight[at + 1] = (y + squared * lens[view + 2]) / depth;
  }
  return pointSet(straight, 4);
}

/**
 * Undistorting stretches a match's noise, most near the corners. These factors take its squared
 * residuals back to the photos' own scale. They are for the direction that is stretched least, or a
 * false lens would seem to lower the noise.
 */
export function precisionsOf({ count, coordinates }: PointSet, lens: Lens): Float32Array {
  const stretch = (at: number, k: number): number => {
    const bend = k * (coordinates[at] ** 2 + coordinates[at + 1] ** 2);
    const depth = Math.max(MIN_DEPTH, 1 - bend);
    return Math.min(1, Math.max(MIN_DEPTH, 1 + bend) / depth) / depth;
  };
  return new Float32Array(count).map(
    (_, row) => 1 / (stretch(4 * row, lens[0]) * stretch(4 * row + 2, lens[3])),
  );
}

/** That share for a fisheye lens with k = 1. */
const MISFIT = 0.06;

/**
 * The share of a structure's parallax that is left as a residual after undistorting. It matters only
 * for a very wide-angle lens.
 */
export function unmodelledDistortion(lens: Lens): number {
  return MISFIT * Math.max(lens[0] ** 2, lens[3] ** 2);
}

/** Matches as they were observed, and as the present lens undistorts them. */
interface Views {
  readonly observed: PointSet;
  readonly lens: Lens;
  readonly points: PointSet;
}

/** The undistorted matches of one H or F, with the spread of their residuals. */
export interface LensEvidence {
  readonly matrix: Matrix3;
  readonly rows: Int32Array;
  readonly scale: number;
}

/** The deviation of the Gaussian prior on each term: a lens that moves a corner by 10% has such a k. */
const USUAL_TERM = 0.2;

/** The negative logarithm of that prior, over that of a pinhole. */
export function lensCost(lens: Lens): number {
  return lens.reduce((sum, term) => sum + (term / USUAL_TERM) ** 2 / 2, 0);
}

/**
 * Regularises a matrix in the directions that its matches do not constrain, its scale among them.
 */
const RIDGE = 1e-3;
/** The unknowns of one structure: its matrix, the lens, and last the residual's own column. */
const SIZE = 9 + TERMS + 1;

/**
 * One Gauss–Newton step on the distortion, jointly with every matrix, under Student's t with
 * `studentDof` degrees of freedom. `gain` is the predicted rise of the log-posterior.
 */
export function refineLens(
  views: Views,
  model: LensModel,
  evidence: readonly LensEvidence[],
  studentDof: number,
): { lens: Lens; gain: number } {
  const { lens } = views;
  const normal = zeros(TERMS * TERMS);
  const right = lens.map((term) => -term / USUAL_TERM ** 2);
  for (let i = 0; i < TERMS; i++) normal[i * (TERMS + 1)] = 1 / USUAL_TERM ** 2;
  for (const one of evidence) {
    const sums = matchKernel().lensMoments(views, one, model === "homography", studentDof);
    if (model === "fundamental") holdRank(sums, one.matrix);
    eliminateMatrix(sums);
    for (let i = 0; i < TERMS; i++) {
      right[i] -= sums[SIZE * (SIZE - 1) + 9 + i];
      for (let j = 0; j <= i; j++) normal[TERMS * i + j] += sums[SIZE * (9 + i) + 9 + j];
    }
  }
  const step = right.slice();
  if (!factorInPlace(normal, TERMS)) return { lens, gain: 0 };
  solveInPlace(normal, TERMS, step);
  const gain = step.reduce((sum, change, i) => sum + (change * right[i]) / 2, 0);
  return { lens: lens.map((term, i) => term + step[i]), gain };
}

/**
 * Penalises a change of det F as much as all other changes together. An F of rank 3 can mimic
 * distortion.
 */
function holdRank(sums: Float64Array, matrix: Matrix3): void {
  const gradient = cofactors(matrix);
  let trace = 0;
  for (let i = 0; i < 9; i++) trace += sums[SIZE * i + i];
  const stiffness = trace / inner(gradient, gradient);
  for (let i = 0; i < 9; i++) {
    for (let j = 0; j <= i; j++) sums[SIZE * i + j] += stiffness * gradient[i] * gradient[j];
  }
}

/** Leaves the Schur complement of the first nine unknowns in the rest. */
function eliminateMatrix(sums: Float64Array): void {
  for (let k = 0; k < 9; k++) {
    const pivot = sums[SIZE * k + k] + RIDGE;
    for (let i = k + 1; i < SIZE; i++) {
      const factor = sums[SIZE * i + k] / pivot;
      for (let j = k + 1; j <= i; j++) sums[SIZE * i + j] -= factor * sums[SIZE * j + k];
    }
  }
}
