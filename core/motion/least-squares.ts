/**
 * Levenberg–Marquardt with a truncated Student's t loss, re-estimating the noise at each iteration.
 * It knows no geometry.
 */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { median } from "../order-statistics.ts";
import { STUDENT_DOF } from "../geometry/robust-fit.ts";
import { addScaled, dot, scaleInPlace } from "../geometry/vectors.ts";

export interface Problem<State> {
  readonly unknowns: number;
  /** The number of residuals in each row. */
  readonly width: 1 | 2;
  /** The state after a change of each unknown. All are of about unit size. */
  step(state: State, change: readonly number[]): State;
  /** In pixels. */
  residuals(state: State): Float64Array;
  /** (value − mean) / σ for each unknown that has a Gaussian prior. */
  priors(state: State): readonly number[];
}

export interface Estimate<State> {
  readonly state: State;
  /** σ of one residual, in pixels. */
  readonly noise: number;
  /** (Jᵀ W J)⁻¹. Null if the unknowns are not determined. */
  readonly covariance: Matrix | null;
  /**
   * What the unknowns cost, in nats: the negative log-prior and the Occam factor of Laplace's
   * approximation (MacKay, Information Theory, section 28.1). Add `misfitOf` for −log evidence.
   */
  readonly complexity: number;
}

/**
 * The loss is constant beyond this many σ. An F's inliers can include repeated-pattern mismatches,
 * which must have no influence. Chosen, like the next, on generated walks and facades.
 */
const OUTLIER_SIGMAS = 4;
/**
 * Against the priors, all matches together weigh as at most this many. Neighbours have correlated
 * errors, and thousands of them would otherwise drag the principal point away.
 */
const EFFECTIVE_ROWS = 100;
/** For the Jacobian by forward differences. */
const DIFFERENCE_STEP = 1e-6;
const MAX_ITERATIONS = 20;
/** A step that lowers the negative log-posterior by less than this is the last. */
const MIN_DECREASE = 0.01;
const DAMPING = { initial: 1e-6, factor: 10, max: 1e4 };
/** Pixels. Exact matches are weighed as if they had this noise. */
const MIN_NOISE = 1e-3;
/** The medians of χ² with one degree of freedom and with two. */
const MEDIAN_SQUARE = { 1: 0.455, 2: 1.386 };

export function minimise<State>(problem: Problem<State>, start: State): Estimate<State> {
  const { width, unknowns } = problem;
  let state = start;
  let residuals = problem.residuals(state);
  let damping = DAMPING.initial;
  for (let steps = 1; ; steps++) {
    const squares = squaresOf(residuals, width);
    const noise = noiseOf(squares, width, unknowns);
    const dataWeight = weightOfRow(squares.length);
    const costAt = (at: State, squares: Float64Array): number =>
      misfitOf(lossesOf(squares, width, noise)) + Math.hypot(...problem.priors(at)) ** 2 / 2;
    const cost = costAt(state, squares);
    const weights = squares.map((it) =>
      it > (OUTLIER_SIGMAS * noise) ** 2
        ? 0
        : (dataWeight * (STUDENT_DOF + width)) / (STUDENT_DOF * noise ** 2 + it),
    );
    const { normal, descent } = linearise(problem, state, residuals, weights);
    let decrease = 0;
    for (; damping <= DAMPING.max && !(decrease > 0); damping *= DAMPING.factor) {
      const damped = Matrix.diag(normal.diag()).mul(damping).add(normal);
      const change = solve(damped, descent)?.to1DArray();
      if (!change) continue;
      const next = problem.step(state, change);
      const nextResiduals = problem.residuals(next);
      decrease = cost - costAt(next, squaresOf(nextResiduals, width));
      if (decrease > 0)
        [state, residuals, damping] = [next, nextResiduals, damping / DAMPING.factor ** 2];
    }
    if (!(decrease > MIN_DECREASE) || steps === MAX_ITERATIONS) {
      const complexity = (Math.hypot(...problem.priors(state)) ** 2 + logDeterminant(normal)) / 2;
      return { state, noise, covariance: solve(normal, Matrix.eye(unknowns)), complexity };
    }
  }
}

/** How many independent rows the covariance stands for. */
export function effectiveRows(count: number): number {
  return Math.min(count, EFFECTIVE_ROWS);
}

function weightOfRow(count: number): number {
  return effectiveRows(count) / count;
}

/** The negative log-likelihood of all rows, in nats. */
export function misfitOf(losses: Float64Array): number {
  let sum = 0;
  for (let row = 0; row < losses.length; row++) sum += losses[row];
  return weightOfRow(losses.length) * sum;
}

/** The root of the summed variances of `count` unknowns, starting at `from`. */
export function deviationOf(
  { covariance }: Estimate<unknown>,
  from: number,
  count: number,
): number {
  const variances = covariance?.diag().slice(from, from + count) ?? [Infinity];
  return Math.sqrt(variances.reduce((sum, variance) => sum + variance, 0));
}

/** Each row's squared residual. */
export function squaresOf(residuals: Float64Array, width: 1 | 2): Float64Array {
  const squares = new Float64Array(residuals.length / width);
  for (let at = 0; at < residuals.length; at++)
    squares[width === 1 ? at : at >> 1] += residuals[at] ** 2;
  return squares;
}

/** Each row's negative log-likelihood, up to a constant: (ν + width) / 2 · log(1 + r² / (ν σ²)). */
export function lossesOf(squares: Float64Array, width: 1 | 2, noise: number): Float64Array {
  const losses = new Float64Array(squares.length);
  for (let row = 0; row < squares.length; row++) {
    const square = Math.min(squares[row] / noise ** 2, OUTLIER_SIGMAS ** 2);
    losses[row] = ((STUDENT_DOF + width) / 2) * Math.log(1 + square / STUDENT_DOF);
  }
  return losses;
}

/** A robust σ from the median squared residual, corrected for the fitted unknowns. */
export function noiseOf(squares: Float64Array, width: 1 | 2, unknowns: number): number {
  const count = squares.length * width;
  const variance =
    (median(squares.slice()) / MEDIAN_SQUARE[width]) * (count / Math.max(1, count - unknowns));
  return Math.max(MIN_NOISE, Math.sqrt(variance));
}

/** Jᵀ W J and −Jᵀ W e, with the priors as further residuals. */
function linearise<State>(
  problem: Problem<State>,
  state: State,
  residuals: Float64Array,
  weights: Float64Array,
): { normal: Matrix; descent: Matrix } {
  const { unknowns, width } = problem;
  const length = residuals.length + problem.priors(state).length;
  const roots = weights.map(Math.sqrt);
  // One buffer holds the errors and then the Jacobian's columns, since each allocation is slow.
  const buffer = new Float64Array((unknowns + 1) * length);
  const whitened = (index: number, at: State, values: Float64Array): Float64Array => {
    const all = buffer.subarray(index * length, (index + 1) * length);
    for (let i = 0; i < values.length; i++) all[i] = values[i] * roots[i >> (width - 1)];
    all.set(problem.priors(at), values.length);
    return all;
  };
  const errors = whitened(0, state, residuals);
  const columns = Array.from({ length: unknowns }, (_, unknown) => {
    const change = new Array<number>(unknowns).fill(0).with(unknown, DIFFERENCE_STEP);
    const perturbed = problem.step(state, change);
    const column = whitened(unknown + 1, perturbed, problem.residuals(perturbed));
    addScaled(column, -1, errors);
    return scaleInPlace(column, 1 / DIFFERENCE_STEP);
  });
  const normal = new Matrix(unknowns, unknowns);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++)
      normal.set(i, j, dot(column, columns[j])).set(j, i, normal.get(i, j));
  });
  return { normal, descent: Matrix.columnVector(columns.map((column) => -dot(column, errors))) };
}

function solve(matrix: Matrix, right: Matrix): Matrix | null {
  if (!Number.isFinite(matrix.sum())) return null;
  const factors = new CholeskyDecomposition(matrix);
  return factors.isPositiveDefinite() ? factors.solve(right) : null;
}

/** An unknown that nothing determines counts as known to its unit size. */
function logDeterminant(normal: Matrix): number {
  const diagonal = new CholeskyDecomposition(normal).lowerTriangularMatrix.diag();
  return diagonal.reduce((sum, entry) => sum + 2 * Math.log(entry > 1 ? entry : 1), 0);
}
