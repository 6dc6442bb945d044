/**
 * A few eigenpairs of an operator that is never formed as a matrix. The paper's method keeps 1,000
 * hyperedges or more, and ml-matrix's dense solver takes over 1 s at 500, against 0.2 s for that fit.
 */
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { addScaled, dot, zeroVectors } from "../../geometry/vectors.ts";
import type { Random } from "../../random.ts";

/** Writes A·x into `product`. A is symmetric, with eigenvalues from 0 to 1. */
export type Operator = (x: Float64Array, product: Float64Array) => void;

export interface Eigenpair {
  readonly value: number;
  readonly vector: Float64Array;
}

/** The largest `count` eigenvalues, but none under `floor`. */
export interface Wanted {
  readonly count: number;
  readonly floor: number;
}

/** ‖A·x − λ·x‖ at which a pair is accepted. The parts are read from the leading digit or two. */
const RESIDUAL_TOLERANCE = 1e-5;
/** A new direction shorter than this is rounding error: the basis spans an invariant subspace. */
const BREAKDOWN = 1e-10;
/** Steps between two tests of convergence, each of which costs as much as a few steps. */
const STEPS_PER_TEST = 8;
/** Bounds the memory. Pairs that are still moving by then lie too close together to matter. */
const MAX_EXTRA_STEPS = 200;

/**
 * The largest eigenpairs that are orthogonal to the unit eigenvector `known`, falling, by
 * the Lanczos method with full reorthogonalisation. One Krylov space holds one vector of each
 * eigenvalue, so when it is exhausted another is started, which finds the repeats.
 */
export function largestEigenpairs(
  operator: Operator,
  known: Float64Array,
  wanted: Wanted,
  random: Random,
): Eigenpair[] {
  const size = known.length;
  const maxSteps = Math.min(size - 1, wanted.count + MAX_EXTRA_STEPS);
  const [current, ...basis] = zeroVectors(1 + maxSteps, size);
  const diagonal: number[] = [];
  const couplings: number[] = [];

  /** Takes from `current` all that the first vectors of the basis span, and returns its length. */
  const orthogonalise = (steps: number): number => {
    for (let i = steps - 1; i >= 0; i--) addScaled(current, -dot(current, basis[i]), basis[i]);
    addScaled(current, -dot(current, known), known);
    return Math.sqrt(dot(current, current));
  };

  let length = 0;
  let spaceStart = 0;
  for (let step = 0; step < maxSteps; step++) {
    if (length === 0) {
      for (let i = 0; i < size; i++) current[i] = random.between(-1, 1);
      length = orthogonalise(step);
      spaceStart = step;
    }
    addScaled(basis[step], 1 / length, current);
    operator(basis[step], current);
    diagonal.push(dot(current, basis[step]));
    addScaled(current, -diagonal[step], basis[step]);
    if (step > spaceStart) addScaled(current, -length, basis[step - 1]);
    length = orthogonalise(step + 1);
    if (length < BREAKDOWN) length = 0;
    couplings.push(length);

    const isDue = length === 0 || (step + 1 - spaceStart) % STEPS_PER_TEST === 0;
    if (isDue && hasConverged(diagonal, couplings, spaceStart, wanted)) break;
  }
  return ritzPairs(diagonal, couplings, basis, wanted);
}

function hasConverged(
  diagonal: readonly number[],
  couplings: readonly number[],
  spaceStart: number,
  { count, floor }: Wanted,
): boolean {
  const steps = diagonal.length;
  const { realEigenvalues: values, eigenvectorMatrix } = decomposeTridiagonal(diagonal, couplings);
  const lowestWanted = Math.max(floor, values.toSorted((a, b) => b - a)[count - 1] ?? 0);
  const remainder = couplings[steps - 1];

  // An eigenvalue of an exhausted Krylov space may have further eigenvectors outside it.
  if (remainder === 0) {
    const newest = decomposeTridiagonal(diagonal.slice(spaceStart), couplings.slice(spaceStart));
    return Math.max(...newest.realEigenvalues) <= lowestWanted + RESIDUAL_TOLERANCE;
  }
  // A true eigenvalue lies within the residual of each Ritz value, so an unwanted one may yet be
  // wanted.
  return values.every((value, i) => {
    const residual = Math.abs(remainder * eigenvectorMatrix.get(steps - 1, i));
    return residual < RESIDUAL_TOLERANCE || value + residual < lowestWanted;
  });
}

function ritzPairs(
  diagonal: readonly number[],
  couplings: readonly number[],
  basis: readonly Float64Array[],
  { count, floor }: Wanted,
): Eigenpair[] {
  if (diagonal.length === 0) return [];
  const { realEigenvalues, eigenvectorMatrix } = decomposeTridiagonal(diagonal, couplings);
  return realEigenvalues
    .map((value, column) => ({ value, column }))
    .filter(({ value }) => value > floor)
    .sort((a, b) => b.value - a.value)
    .slice(0, count)
    .map(({ value, column }) => {
      const vector = new Float64Array(basis[0].length);
      eigenvectorMatrix.getColumn(column).forEach((share, i) => addScaled(vector, share, basis[i]));
      return { value, vector };
    });
}

/** `couplings[i]` joins rows i and i + 1. */
function decomposeTridiagonal(
  diagonal: readonly number[],
  couplings: readonly number[],
): EigenvalueDecomposition {
  const matrix = Matrix.diag([...diagonal]);
  for (let i = 1; i < diagonal.length; i++) {
    matrix.set(i, i - 1, couplings[i - 1]).set(i - 1, i, couplings[i - 1]);
  }
  return new EigenvalueDecomposition(matrix, { assumeSymmetric: true });
}
