/** Levenberg–Marquardt under Student's t, with the noise estimated along the way. It knows no geometry. */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { median } from "../order-statistics.ts";
import { TAIL_FREEDOM } from "../geometry/robust-fit.ts";
import { addScaled, dot, scaleInPlace } from "../geometry/vectors.ts";
import { INDEPENDENT_ROWS, OUTLYING } from "./tuning.ts";

export interface Problem<State> {
  readonly unknowns: number;
  /** Residuals for each row. */
  readonly width: 1 | 2;
  /** The state after a change of each unknown. All are of about unit size. */
  step(state: State, change: readonly number[]): State;
  /** In pixels. */
  residuals(state: State): Float64Array;
  /** Each unknown that has a Gaussian prior, in deviations from its mean. */
  priors(state: State): number[];
}

export interface Solution<State> {
  readonly state: State;
  /** Of one residual, in pixels. */
  readonly noise: number;
  /** Of the unknowns. Null if they are not determined. */
  readonly covariance: Matrix | null;
}

/** For derivatives by finite differences. */
const NUDGE = 1e-7;
const MOST_STEPS = 40;
/** A step that lowers the negative log-posterior by less than this is the last. */
const SETTLED = 0.01;
const DAMPING = { first: 1e-6, factor: 10, most: 1e4 };
/** Pixels. Exact matches are weighed as if they had this noise. */
const LEAST_NOISE = 1e-3;
/** The medians of χ² with one degree of freedom and with two. */
const MEDIAN_SQUARE = { 1: 0.455, 2: 1.386 };

export function minimise<State>(problem: Problem<State>, start: State): Solution<State> {
  const { width, unknowns } = problem;
  let state = start;
  let residuals = problem.residuals(state);
  let damping = DAMPING.first;
  for (let steps = 1; ; steps++) {
    const squares = squaresOf(residuals, width);
    const noise = noiseOf(squares, width, unknowns);
    const worth = Math.min(1, INDEPENDENT_ROWS / squares.length);
    const costAt = (at: State, squares: Float64Array): number =>
      worth * misfitsOf(squares, width, noise).reduce((sum, misfit) => sum + misfit, 0) +
      Math.hypot(...problem.priors(at)) ** 2 / 2;
    const cost = costAt(state, squares);
    const weights = squares.map((it) =>
      it > (OUTLYING * noise) ** 2
        ? 0
        : (worth * (TAIL_FREEDOM + width)) / (TAIL_FREEDOM * noise ** 2 + it),
    );
    const { normal, descent } = linearise(problem, state, residuals, weights);
    let gain = 0;
    for (; damping <= DAMPING.most && !(gain > 0); damping *= DAMPING.factor) {
      const damped = Matrix.diag(normal.diag()).mul(damping).add(normal);
      const change = solve(damped, descent)?.to1DArray();
      if (!change) continue;
      const next = problem.step(state, change);
      const nextResiduals = problem.residuals(next);
      gain = cost - costAt(next, squaresOf(nextResiduals, width));
      if (gain > 0)
        [state, residuals, damping] = [next, nextResiduals, damping / DAMPING.factor ** 2];
    }
    if (!(gain > SETTLED) || steps === MOST_STEPS) {
      return { state, noise, covariance: solve(normal, Matrix.eye(unknowns)) };
    }
  }
}

/** The standard deviation of some of the unknowns together. */
export function deviationOf(
  { covariance }: Solution<unknown>,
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

/** Each row's negative log-likelihood, less a constant. */
export function misfitsOf(squares: Float64Array, width: 1 | 2, noise: number): Float64Array {
  const misfits = new Float64Array(squares.length);
  for (let row = 0; row < squares.length; row++) {
    const square = Math.min(squares[row] / noise ** 2, OUTLYING ** 2);
    misfits[row] = ((TAIL_FREEDOM + width) / 2) * Math.log(1 + square / TAIL_FREEDOM);
  }
  return misfits;
}

/** The noise that the median residual implies, after so many unknowns were fitted. */
export function noiseOf(squares: Float64Array, width: 1 | 2, unknowns: number): number {
  const count = squares.length * width;
  const variance =
    (median(squares.slice()) / MEDIAN_SQUARE[width]) * (count / Math.max(1, count - unknowns));
  return Math.max(LEAST_NOISE, Math.sqrt(variance));
}

/** Jᵀ W J and −Jᵀ W e, with the priors as further residuals. */
function linearise<State>(
  problem: Problem<State>,
  state: State,
  residuals: Float64Array,
  weights: Float64Array,
): { normal: Matrix; descent: Matrix } {
  const { unknowns, width } = problem;
  const priors = problem.priors(state);
  const roots = weights.map(Math.sqrt);
  const whitened = (values: Float64Array, extra: number[]): Float64Array => {
    const all = new Float64Array(values.length + extra.length);
    for (let at = 0; at < values.length; at++)
      all[at] = values[at] * roots[width === 1 ? at : at >> 1];
    all.set(extra, values.length);
    return all;
  };
  const errors = whitened(residuals, priors);
  const columns = Array.from({ length: unknowns }, (_, unknown) => {
    const nudged = problem.step(state, new Array<number>(unknowns).fill(0).with(unknown, NUDGE));
    const column = whitened(problem.residuals(nudged), problem.priors(nudged));
    addScaled(column, -1, errors);
    return scaleInPlace(column, 1 / NUDGE);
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
