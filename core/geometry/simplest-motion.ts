/**
 * The simplest motion that explains an object's matches, in the manner of Torr's GRIC (1998). It
 * first tests for parallax. Then motions of the same dimension compete by their likelihood, less a
 * penalty for each parameter.
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import type { PointSet, CoordinateMap, WeightedRows } from "../points.ts";
import type { MotionKind } from "./fitted-model.ts";
import { fundamental } from "./fundamental.ts";
import { homography, affine, similarity } from "./homography.ts";
import { zeros } from "./matrix3.ts";
import type { Model } from "./model.ts";
import { everyRow, invertMap, normalisingMap } from "./normalisation.ts";
import { fitRobustly, medianScale, STUDENT_DOF } from "./robust-fit.ts";

export const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];

/** From a start near the answer, more steps change no kind on real matches. */
const REWEIGHTINGS = 3;
/** Normalised. A residual under this is the rounding of exact matches, as in a file of floats. */
const MIN_NOISE = 1e-6;
/**
 * A match shows parallax if it lies this many times farther from the homography than from F, and
 * than the noise. So a match that is merely noisy, and misses both, does not.
 */
const PARALLAX_RATIO = 4.5;
/**
 * Without parallax F's epipole is free, so it can fit two outliers and any that happen to line up
 * with them. Parallax counts only in more matches than this number and this share together.
 */
const CHANCE_INLIERS = { count: 2, share: 0.06 };

type Solve = Model["solveWeighted"];

interface Candidate {
  readonly kind: MotionKind;
  readonly freedom: number;
  readonly solve: Solve;
}

export interface MeasuredMotion {
  readonly kind: MotionKind;
  readonly freedom: number;
  readonly matrix: Float64Array;
  readonly squared: Float64Array;
  readonly noise: number;
}

/**
 * @param matches A sample of the object's matches, after `map`.
 * @param f An F that fits them.
 * @returns A motion in the same coordinates.
 */
export function simplestMotion(
  matches: PointSet,
  f: Float64Array,
  map: CoordinateMap,
): MeasuredMotion {
  const full = { kind: "fundamental", freedom: 7, solve: fundamental.solveWeighted } as const;
  const solid = refine(matches, fundamental, full, f);
  const still = homography.remap(Float64Array.from(IDENTITY), map);
  // Exact matches on a line give no homography, but they may give a similarity.
  const start = (fitRobustly(homography, matches) ?? fitRobustly(similarity, matches))?.parameters;
  const general = { kind: "homography", freedom: 8, solve: homography.solveWeighted } as const;
  const flat = start && measure(matches, homography, general, start);

  if (!flat || showsParallax(flat, solid)) {
    const distant: Candidate = {
      kind: "affine-fundamental",
      freedom: 4,
      solve: solveAffineFundamental,
    };
    return likeliest([refine(matches, fundamental, distant, solid.matrix), solid], 1);
  }
  const simpler: Candidate[] = [
    { kind: "still", freedom: 0, solve: () => still },
    { kind: "shift", freedom: 2, solve: (points, members) => shifted(still, points, members) },
    { kind: "similarity", freedom: 4, solve: similarity.solveWeighted },
    { kind: "affine", freedom: 6, solve: affine.solveWeighted },
  ];
  const fits = simpler.map((candidate) => refine(matches, homography, candidate, flat.matrix));
  return likeliest([...fits, flat], 2);
}

function showsParallax(flat: MeasuredMotion, solid: MeasuredMotion): boolean {
  const { length } = flat.squared;
  // Corrected for F's degrees of freedom, or a few matches would seem too exact.
  const variance = (solid.noise ** 2 * length) / Math.max(1, length - solid.freedom);
  const parallax = flat.squared.filter(
    (squared, row) => squared > PARALLAX_RATIO ** 2 * (solid.squared[row] + variance),
  );
  return parallax.length > CHANCE_INLIERS.count + CHANCE_INLIERS.share * length;
}

/**
 * The last motion is the most general, and its residuals give the noise. A tie goes to the first.
 */
function likeliest(motions: MeasuredMotion[], codimension: number): MeasuredMotion {
  const spread = STUDENT_DOF * motions[motions.length - 1].noise ** 2;
  const costs = motions.map(({ squared, freedom }) => {
    let loss = 0;
    for (let row = 0; row < squared.length; row++) loss += Math.log(1 + squared[row] / spread);
    return (STUDENT_DOF + codimension) * loss + freedom * Math.log(4 * squared.length);
  });
  return motions[costs.indexOf(Math.min(...costs))];
}

/** Reweighted least squares, first by the residuals of `start`. Without a solution it cannot win. */
function refine(
  matches: PointSet,
  form: Model,
  candidate: Candidate,
  start: Float64Array,
): MeasuredMotion {
  const members = everyRow(matches.count);
  let motion = measure(matches, form, candidate, start);
  for (let step = 0; step < REWEIGHTINGS; step++) {
    const spread = STUDENT_DOF * motion.noise ** 2;
    for (let row = 0; row < matches.count; row++) {
      members.weights[row] = spread / (spread + motion.squared[row]);
    }
    const matrix = candidate.solve(matches, members, motion.matrix);
    if (!matrix && step === 0 && candidate.kind !== "fundamental") {
      return { ...motion, freedom: Infinity };
    }
    if (!matrix || matrix === motion.matrix) break;
    motion = measure(matches, form, candidate, matrix);
  }
  return motion;
}

function measure(
  matches: PointSet,
  form: Model,
  { kind, freedom }: Candidate,
  matrix: Float64Array,
): MeasuredMotion {
  const squared = new Float64Array(matches.count);
  form.squaredResiduals(matches, matrix, squared);
  const noise = Math.max(MIN_NOISE, medianScale(form, 4, squared.slice()));
  return { kind, freedom, matrix, squared, noise };
}

/** The identity, translated to map the weighted centroid of one view to the other's. */
function shifted(
  still: Float64Array,
  matches: PointSet,
  members: WeightedRows,
): Float64Array | null {
  const map = normalisingMap(matches, members);
  if (!map) return null;
  const [x, y, u, v] = Array.from(invertMap(map).shift);
  return still.with(2, u - still[0] * x).with(5, v - still[4] * y);
}

/**
 * The F of a distant object, whose epipolar lines are parallel: a x1 + b y1 + c x2 + d y2 + e = 0.
 * That is a hyperplane among the matches, so total least squares gives the best one.
 */
function solveAffineFundamental(points: PointSet, members: WeightedRows): Float64Array | null {
  const map = normalisingMap(points, members);
  if (!map) return null;
  const scatter = zeros(16);
  const match = zeros(4);
  for (let i = 0; i < members.count; i++) {
    for (let axis = 0; axis < 4; axis++) {
      match[axis] = map.scale * points.coordinates[4 * members.rows[i] + axis] + map.shift[axis];
    }
    for (let at = 0; at < 16; at++)
      scatter[at] += members.weights[i] * match[at >> 2] * match[at & 3];
  }
  const { eigenvectorMatrix } = new EigenvalueDecomposition(Matrix.from1DArray(4, 4, scatter), {
    assumeSymmetric: true,
  });
  // The eigenvalues rise, so the first vector is the hyperplane's normal.
  const [a, b, c, d] = eigenvectorMatrix.getColumn(0);
  return fundamental.remap(Float64Array.of(0, 0, c, 0, 0, d, a, b, 0), invertMap(map));
}
