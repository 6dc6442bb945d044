import { rowOf, type PointSet, type CoordinateMap, type WeightedRows } from "../points.ts";
import type { Model } from "./model.ts";
import { everyRow } from "./normalisation.ts";
import { bridgeGaps, refineSubspace, SeenProjection } from "./track-gaps.ts";
import { whitenedTracks } from "./track-space.ts";
import { addScaled, dot, normaliseInPlace, scaleInPlace } from "./vectors.ts";

/**
 * Under an affine camera the tracks of one rigid body lie in an affine subspace of at most three
 * dimensions, hence in a linear one of at most four (Tomasi and Kanade, 1992).
 */
const DIRECTIONS = 3;

/** A mean track, then three orthonormal directions. A direction that the tracks lack is zero. */
export const motion: Model = {
  name: "motion",
  sampleSize: DIRECTIONS + 1,
  codimension: (dimension) => dimension - DIRECTIONS,
  solveMinimal,
  solveWeighted,
  squaredResiduals,
  remap,
  neighbourSpace: whitenedTracks,
};

/** A direction that shrinks below this share when made orthogonal to the others adds nothing. */
const DEPENDENT_SHARE = 1e-12;
/** Steps of subspace iteration. The first two directions settle at once, the third more slowly. */
const COLD_STEPS = 5;
const WARM_STEPS = 1;
/** Steps of alternating least squares. With half as many, short tracks in a long clip fit poorly. */
const GAP_STEPS = { cold: 12, warm: 3 };

function split(parameters: Float64Array): Float64Array[] {
  const dimension = parameters.length / (DIRECTIONS + 1);
  return Array.from({ length: DIRECTIONS + 1 }, (_, i) =>
    parameters.subarray(i * dimension, (i + 1) * dimension),
  );
}

/** Gram–Schmidt in place. Returns the rank. */
function orthonormalise(directions: Float64Array[]): number {
  let rank = 0;
  directions.forEach((direction, i) => {
    const before = dot(direction, direction);
    for (const earlier of directions.slice(0, i)) {
      addScaled(direction, -dot(direction, earlier), earlier);
    }
    if (dot(direction, direction) > DEPENDENT_SHARE ** 2 * before && normaliseInPlace(direction)) {
      rank++;
    } else direction.fill(0);
  });
  return rank;
}

function solveMinimal(points: PointSet, sample: Int32Array): Float64Array[] {
  const parameters = bridgeGaps(points, { ...everyRow(sample.length), rows: sample }).coordinates;
  const [origin, ...directions] = split(parameters);
  for (const direction of directions) addScaled(direction, -1, origin);
  return orthonormalise(directions) >= 2 ? [parameters] : [];
}

/**
 * The weighted principal components, by subspace iteration from `start` or from spread tracks. With
 * ml-matrix's SVD, fits of Hopkins155 took 11 times as long.
 */
function solveWeighted(
  points: PointSet,
  members: WeightedRows,
  start: Float64Array | null,
): Float64Array | null {
  const { coordinates, dimension } = points;
  const { rows, weights, count } = members;
  if (count <= DIRECTIONS) return null;
  const parameters = new Float64Array((DIRECTIONS + 1) * dimension);
  const [mean, ...directions] = split(parameters);
  let total = 0;
  for (let i = 0; i < count; i++) {
    const at = rows[i] * dimension;
    for (let axis = 0; axis < dimension; axis++) mean[axis] += weights[i] * coordinates[at + axis];
    total += weights[i];
  }
  if (!(total > 0)) return null;
  if (mean.includes(NaN)) return solveWithGaps(points, members, start);
  scaleInPlace(mean, 1 / total);

  if (start) parameters.set(start.subarray(dimension), dimension);
  else {
    directions.forEach((direction, k) => {
      direction.set(rowOf(points, rows[Math.floor((k * count) / DIRECTIONS)]));
      addScaled(direction, -1, mean);
    });
    orthonormalise(directions);
  }
  for (let step = 0; step < (start ? WARM_STEPS : COLD_STEPS); step++) {
    parameters.set(scatterTimesDirections(points, members, parameters), dimension);
    if (orthonormalise(directions) === 0) return null;
  }
  return parameters;
}

/** The same by alternating least squares on what was seen, from `start` or from bridged tracks. */
function solveWithGaps(
  points: PointSet,
  members: WeightedRows,
  start: Float64Array | null,
): Float64Array | null {
  const bridged = { ...everyRow(members.count), weights: members.weights };
  const parameters = start?.slice() ?? solveWeighted(bridgeGaps(points, members), bridged, null);
  if (!parameters) return null;
  for (let step = 0; step < GAP_STEPS[start ? "warm" : "cold"]; step++) {
    refineSubspace(points, members, parameters);
  }
  return orthonormalise(split(parameters).slice(1)) > 0 ? parameters : null;
}

/** The tracks' weighted scatter about the mean times each direction, without forming the scatter. */
function scatterTimesDirections(
  { coordinates, dimension }: PointSet,
  { rows, weights, count }: WeightedRows,
  parameters: Float64Array,
): Float64Array {
  const products = new Float64Array(DIRECTIONS * dimension);
  for (let i = 0; i < count; i++) {
    const at = rows[i] * dimension;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = coordinates[at + axis] - parameters[axis];
      first += offset * parameters[dimension + axis];
      second += offset * parameters[2 * dimension + axis];
      third += offset * parameters[3 * dimension + axis];
    }
    for (let axis = 0; axis < dimension; axis++) {
      const offset = weights[i] * (coordinates[at + axis] - parameters[axis]);
      products[axis] += first * offset;
      products[dimension + axis] += second * offset;
      products[2 * dimension + axis] += third * offset;
    }
  }
  return products;
}

/**
 * A track with gaps is measured where it is seen, and scaled to the degrees of freedom of a whole
 * one, so that one noise scale serves both. One that is seen in a single frame lies on no motion.
 */
function squaredResiduals(points: PointSet, parameters: Float64Array, out: Float64Array): void {
  const { coordinates, count, dimension } = points;
  let projection: SeenProjection | undefined;
  for (let row = 0; row < count; row++) {
    let squared = 0;
    let first = 0;
    let second = 0;
    let third = 0;
    for (let axis = 0; axis < dimension; axis++) {
      const offset = coordinates[row * dimension + axis] - parameters[axis];
      squared += offset * offset;
      first += offset * parameters[dimension + axis];
      second += offset * parameters[2 * dimension + axis];
      third += offset * parameters[3 * dimension + axis];
    }
    out[row] = Math.max(0, squared - first * first - second * second - third * third);
    if (!Number.isNaN(squared)) continue;
    projection ??= new SeenProjection(points, parameters);
    const seenSquared = projection.project(row);
    const freedom = projection.seen - DIRECTIONS;
    out[row] = freedom > 0 ? (seenSquared * (dimension - DIRECTIONS)) / freedom : Infinity;
  }
}

function remap(parameters: Float64Array, { scale, shift }: CoordinateMap): Float64Array {
  return parameters.map((value, i) => (i < shift.length ? scale * value + shift[i] : value));
}
