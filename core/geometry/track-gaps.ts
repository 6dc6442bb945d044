/**
 * Subspaces of tracks that are hidden in some frames. A subspace is a mean track followed by its
 * directions, and a track's coefficients are its place along them.
 */
import { pointSet, rowOf, selectRows, type PointSet, type WeightedRows } from "../points.ts";
import { factorInPlace, solveInPlace } from "./cholesky.ts";
import { everyRow } from "./normalisation.ts";

/**
 * The members' tracks, each carried through its gaps by the mean step of those that are seen. It is
 * a start for a fit, and exact if the body only shifts.
 */
export function bridgeGaps(points: PointSet, { rows, weights, count }: WeightedRows): PointSet {
  const { dimension } = points;
  const { coordinates } = selectRows(points, rows.subarray(0, count));
  const path = new Float64Array(dimension);
  for (let axis = 2; axis < dimension; axis++) {
    let [sum, total] = [0, 0];
    for (let i = 0, at = axis; i < count; i++, at += dimension) {
      const step = coordinates[at] - coordinates[at - 2];
      if (Number.isNaN(step)) continue;
      sum += weights[i] * step;
      total += weights[i];
    }
    path[axis] = path[axis - 2] + (total > 0 ? sum / total : 0);
  }
  const bridged = pointSet(coordinates, dimension);
  for (let i = 0; i < count; i++) {
    const track = rowOf(bridged, i);
    const first = track.findIndex((value) => !Number.isNaN(value));
    for (let axis = 0; axis < dimension; axis++) {
      if (!Number.isNaN(track[axis])) continue;
      const from = axis < first ? first + (axis % 2) : axis - 2;
      track[axis] = first < 0 ? path[axis] : track[from] + path[axis] - path[from];
    }
  }
  return bridged;
}

/** For orthonormal directions: it only settles what a short track leaves open. The kernel has it too. */
const LEAST_RIDGE = 1e-6;

/**
 * Projects tracks onto a subspace by their seen coordinates alone. The coefficients minimise the
 * squared residual plus `ridge` times their own squares.
 */
export class SeenProjection {
  readonly rank: number;
  /** Of the track last projected: its coefficients, and the Cholesky factor of their equations. */
  readonly coefficients: number[];
  readonly factor: number[];
  /** Its offsets from the projection, NaN where it is hidden, and the number of the others. */
  readonly residuals: Float64Array;
  seen = 0;
  /** For each axis, the sum of the directions' outer products over the axes before it. */
  private readonly grams: Float64Array;

  constructor(
    private readonly points: PointSet,
    private readonly subspace: Float64Array,
    private readonly ridge = LEAST_RIDGE,
  ) {
    const { dimension } = points;
    const rank = (this.rank = subspace.length / dimension - 1);
    this.coefficients = new Array<number>(rank).fill(0);
    this.factor = new Array<number>(rank * rank).fill(0);
    this.residuals = new Float64Array(dimension);
    const grams = (this.grams = new Float64Array((dimension + 1) * rank * rank));
    for (let axis = 0, at = 0; axis < dimension; axis++) {
      for (let j = 1; j <= rank; j++) {
        for (let k = 1; k <= rank; k++, at++) {
          const product = subspace[j * dimension + axis] * subspace[k * dimension + axis];
          grams[at + rank * rank] = grams[at] + product;
        }
      }
    }
  }

  /** Returns the track's squared residual. */
  project(row: number): number {
    const { rank, coefficients, factor, residuals, grams, subspace } = this;
    const { coordinates, dimension } = this.points;
    coefficients.fill(0);
    factor.fill(0);
    this.seen = 0;
    for (let axis = 0, wasSeen = 0; axis <= dimension; axis++) {
      const offset = axis < dimension ? coordinates[row * dimension + axis] - subspace[axis] : NaN;
      const isSeen = Number(!Number.isNaN(offset));
      // Each run of seen axes adds the difference of the sums at its ends.
      for (let i = 0; isSeen !== wasSeen && i < factor.length; i++) {
        factor[i] += (wasSeen - isSeen) * grams[axis * factor.length + i];
      }
      wasSeen = isSeen;
      if (axis < dimension) residuals[axis] = offset;
      if (!isSeen) continue;
      this.seen++;
      for (let k = 0; k < rank; k++)
        coefficients[k] += offset * subspace[(k + 1) * dimension + axis];
    }
    for (let k = 0; k < rank; k++) factor[k * rank + k] += this.ridge;
    factorInPlace(factor, rank);
    solveInPlace(factor, rank, coefficients);

    let squared = 0;
    for (let axis = 0; axis < dimension; axis++) {
      if (Number.isNaN(residuals[axis])) continue;
      residuals[axis] -= this.along(axis);
      squared += residuals[axis] * residuals[axis];
    }
    return squared;
  }

  /** The offset from the mean of the last projection, on any axis. */
  along(axis: number): number {
    const { rank, coefficients, subspace, points } = this;
    let sum = 0;
    for (let k = 0; k < rank; k++)
      sum += coefficients[k] * subspace[(k + 1) * points.dimension + axis];
    return sum;
  }
}

/** The share of all members' equations that holds a frame in place, should few of them be seen in it. */
const DAMPING = 1e-4;

/**
 * One step of probabilistic PCA with missing data (Tipping and Bishop, 1999), in place: coefficients
 * have unit variance, and each seen coordinate has the variance `noise`. At the default it is
 * alternating least squares. Returns the mean squared residual of a coordinate before the step.
 */
export function refineSubspace(
  points: PointSet,
  { rows, weights, count }: WeightedRows,
  subspace: Float64Array,
  noise = LEAST_RIDGE,
): number {
  const { dimension } = points;
  const projection = new SeenProjection(points, subspace, noise);
  const { rank, coefficients, factor, residuals } = projection;
  const size = rank + 1;
  const area = size * size;
  // The moments of (1, coefficients) and then their uncertain part, of the tracks seen in a frame.
  // They are kept as changes from the frame before, so a track costs only where a run starts or ends.
  const changes = new Float64Array((dimension / 2) * 2 * area);
  const own = new Float64Array(2 * area);
  const moments = new Float64Array(area);
  const gradients = new Float64Array(subspace.length);
  const column = new Array<number>(rank).fill(0);
  let [squares, seen] = [0, 0];
  for (let i = 0; i < count; i++) {
    const weight = weights[i];
    squares += weight * projection.project(rows[i]);
    seen += weight * projection.seen;
    own[0] = weight;
    for (let j = 0; j < rank; j++) {
      column.fill(0)[j] = noise;
      solveInPlace(factor, rank, column);
      own[j + 1] = own[(j + 1) * size] = weight * coefficients[j];
      for (let k = 0, at = (j + 1) * size + 1; k < rank; k++, at++) {
        own[area + at] = weight * column[k];
        own[at] = weight * (coefficients[j] * coefficients[k] + column[k]);
      }
    }
    for (let at = 0; at < area; at++) moments[at] += own[at];
    for (let axis = 0, wasSeen = 0; axis < dimension; axis++) {
      const isSeen = Number(!Number.isNaN(residuals[axis]));
      for (let at = 0; isSeen !== wasSeen && at < 2 * area; at++) {
        changes[axis * area + at] += (isSeen - wasSeen) * own[at];
      }
      wasSeen = isSeen;
      for (let k = 0; isSeen && k < size; k++) {
        gradients[k * dimension + axis] += own[k] * residuals[axis];
      }
    }
  }

  // Each frame's rows of the subspace are a regression of its positions on the coefficients.
  const sums = new Float64Array(2 * area);
  const equations = new Array<number>(area).fill(0);
  const step = new Array<number>(size).fill(0);
  for (let x = 0; x < dimension; x += 2) {
    for (let at = 0; at < 2 * area; at++) sums[at] += changes[x * area + at];
    for (let at = 0; at < area; at++) equations[at] = sums[at] + DAMPING * moments[at];
    if (!factorInPlace(equations, size)) continue;
    for (let axis = x; axis < x + 2; axis++) {
      for (let j = 0; j < size; j++) {
        step[j] = gradients[j * dimension + axis];
        for (let k = 1; k < size; k++) {
          step[j] -= sums[area + j * size + k] * subspace[k * dimension + axis];
        }
      }
      solveInPlace(equations, size, step);
      for (let k = 0; k < size; k++) subspace[k * dimension + axis] += step[k];
    }
  }
  standardise(
    subspace,
    Array.from(moments, (value) => value / moments[0]),
    size,
  );
  return squares / seen;
}

/**
 * Changes the basis so that coefficients with these moments get zero mean and unit variance. This
 * parameter expansion (Liu, Rubin and Wu, 1998) saves most of the steps.
 */
function standardise(subspace: Float64Array, moments: number[], size: number): void {
  if (!factorInPlace(moments, size)) return;
  const dimension = subspace.length / size;
  for (let k = 0; k < size; k++) {
    for (let axis = 0; axis < dimension; axis++) {
      let sum = 0;
      for (let j = k; j < size; j++) sum += subspace[j * dimension + axis] * moments[j * size + k];
      subspace[k * dimension + axis] = sum;
    }
  }
}

/** Steps from the subspace of a body that only shifts to the best one of two directions. */
const FLAT_STEPS = 12;

/** How much the tracks' mean squared residual would rise if this subspace had only two directions. */
export function lossIfFlat(tracks: PointSet, subspace: Float64Array): number {
  const { count, dimension } = tracks;
  const members = everyRow(count);
  const flat = subspace.slice(0, 3 * dimension);
  for (let axis = 0; axis < dimension; axis++) {
    flat[dimension + axis] = 1 - (axis % 2);
    flat[2 * dimension + axis] = axis % 2;
  }
  for (let step = 0; step < FLAT_STEPS; step++) refineSubspace(tracks, members, flat);
  const [two, all] = [flat, subspace].map((each) => new SeenProjection(tracks, each));
  return members.rows.reduce((sum, row) => sum + two.project(row) - all.project(row), 0) / count;
}
