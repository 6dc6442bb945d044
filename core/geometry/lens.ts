/**
 * The radial distortion of both views of normalised matches. Nothing says where a photo's centre is,
 * so a point p moves by |p|² (k p + (a, b)): one term of Brown's model about an unknown centre, less
 * the part that any H or F absorbs.
 */
import { pointSet, type PointSet } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { cofactors, inner, zeros, type Matrix3 } from "./matrix3.ts";

/** k, a and b of the first view, then of the second. */
export type Lens = readonly number[];

const TERMS = 6;
export const PINHOLE: Lens = zeros(TERMS);

export function undistort({ coordinates }: PointSet, lens: Lens): PointSet {
  const straight = new Float64Array(coordinates.length);
  for (let at = 0; at < straight.length; at += 2) {
    const view = at % 4 === 0 ? 0 : 3;
    const x = coordinates[at];
    const y = coordinates[at + 1];
    straight[at] = x + (x * x + y * y) * (lens[view] * x + lens[view + 1]);
    straight[at + 1] = y + (x * x + y * y) * (lens[view] * y + lens[view + 2]);
  }
  return pointSet(straight, 4);
}

/** The next term of Brown's model is about k² r⁵. This is its misfit over a unit box, for k = 1. */
const NEXT_TERM = 0.004;

/** The misfit that is left after undistorting. It matters only behind a very wide lens. */
export function unmodelledDistortion(lens: Lens): number {
  return NEXT_TERM * Math.max(lens[0] ** 2, lens[3] ** 2);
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

/** The deviation of the Gaussian prior on each term: a lens that moves a corner by 5% has such a k. */
const USUAL_TERM = 0.1;
/** Holds a matrix still in the directions that its matches leave open, its scale among them. */
const RIDGE = 1e-3;
/** The unknowns of one structure: its matrix, the lens, and last the residual's own column. */
const SIZE = 9 + TERMS + 1;

/**
 * One Gauss–Newton step on the lens, with every matrix free to follow it, under Student's t with
 * `tail` degrees of freedom. `gain` is what the log-posterior should rise by.
 */
export function refineLens(
  views: Views,
  model: "homography" | "fundamental",
  evidence: readonly LensEvidence[],
  tail: number,
): { lens: Lens; gain: number } {
  const { lens } = views;
  const normal = zeros(TERMS * TERMS);
  const right = lens.map((term) => -term / USUAL_TERM ** 2);
  for (let i = 0; i < TERMS; i++) normal[i * (TERMS + 1)] = 1 / USUAL_TERM ** 2;
  for (const one of evidence) {
    const sums = momentsOf(views, model === "homography", one, tail);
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

/** The lower triangle of [J e]ᵀ W [J e]. Each constraint reads l · M x1 = 0, for a line l through x2. */
function momentsOf(
  { observed, points: { coordinates } }: Views,
  isPlane: boolean,
  { matrix: m, rows, scale }: LensEvidence,
  tail: number,
): Float64Array {
  const sums = new Float64Array(SIZE * SIZE);
  const column = new Float64Array(SIZE);

  function add(at: number, u: number, v: number, l: Line): void {
    const x = coordinates[at];
    const y = coordinates[at + 1];
    const gx = l.a * m[0] + l.b * m[3] + l.c * m[6];
    const gy = l.a * m[1] + l.b * m[4] + l.c * m[7];
    const variance = (gx * gx + gy * gy + l.gu * l.gu + l.gv * l.gv) * scale * scale;
    const weight = (tail + 1) / (tail * variance + l.error * l.error);
    if (!(weight < Infinity)) return;
    const x1 = observed.coordinates[at];
    const y1 = observed.coordinates[at + 1];
    const x2 = observed.coordinates[at + 2] + u - coordinates[at + 2];
    const y2 = observed.coordinates[at + 3] + v - coordinates[at + 3];
    const first = x1 * x1 + y1 * y1;
    const second = x2 * x2 + y2 * y2;
    for (let i = 0; i < 3; i++) {
      const entry = i === 0 ? l.a : i === 1 ? l.b : l.c;
      column[3 * i] = entry * x;
      column[3 * i + 1] = entry * y;
      column[3 * i + 2] = entry;
    }
    column[9] = first * (gx * x1 + gy * y1);
    column[10] = first * gx;
    column[11] = first * gy;
    column[12] = second * (l.gu * x2 + l.gv * y2);
    column[13] = second * l.gu;
    column[14] = second * l.gv;
    column[15] = l.error;
    for (let i = 0; i < SIZE; i++) {
      const weighted = weight * column[i];
      for (let j = 0; j <= i && weighted !== 0; j++) sums[SIZE * i + j] += weighted * column[j];
    }
  }

  // J is taken where x2 would be without noise. Otherwise shrinking both views would count as a gain.
  for (const row of rows) {
    const x = coordinates[4 * row];
    const y = coordinates[4 * row + 1];
    const p = m[0] * x + m[1] * y + m[2];
    const q = m[3] * x + m[4] * y + m[5];
    const w = m[6] * x + m[7] * y + m[8];
    let u = coordinates[4 * row + 2];
    let v = coordinates[4 * row + 3];
    if (isPlane) {
      add(4 * row, p / w, q / w, { a: 1, b: 0, c: -p / w, gu: -w, gv: 0, error: p - u * w });
      add(4 * row, p / w, q / w, { a: 0, b: 1, c: -q / w, gu: 0, gv: -w, error: q - v * w });
    } else {
      const error = p * u + q * v + w;
      u -= (error * p) / (p * p + q * q);
      v -= (error * q) / (p * p + q * q);
      add(4 * row, u, v, { a: u, b: v, c: 1, gu: p, gv: q, error });
    }
  }
  return sums;
}

/** One constraint: its line, its gradient in the second view, and its value. */
interface Line {
  readonly a: number;
  readonly b: number;
  readonly c: number;
  readonly gu: number;
  readonly gv: number;
  readonly error: number;
}

/** Makes a change of det F as dear as all other changes together. An F of rank 3 can mimic a lens. */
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
