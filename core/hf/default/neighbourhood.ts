/** What the nearest neighbours say of rows: coherence, agreement and connected components. */
import type { LabelKernel } from "../../kernels/label-kernel.ts";
import type { NearestNeighbours } from "../../kernels/neighbour-kernel.ts";
import type { PointSet } from "../../points.ts";
import { membersOf } from "../members.ts";

/**
 * Local density is estimated from the distance to this neighbour, since mismatches often come in
 * pairs.
 */
const RANK = 3;
/** The local density, as a multiple of that of uniform outliers, at which coherence is ½. */
const HALF_COHERENT_DENSITY = 20;

/**
 * Each row's motion coherence, from 0 if it is isolated to 1 if it has close neighbours. Correct
 * matches lie on surfaces in the joint space (x1, y1, x2, y2), so they are far denser there than
 * uniform outliers. 2D points and tracks give no such cue, and all get 1.
 */
export function coherenceOf(
  { count, dimension }: PointSet,
  { size, squaredDistances }: NearestNeighbours,
): Float32Array {
  const coherence = new Float32Array(count).fill(1);
  if (dimension !== 4) return coherence;
  const rank = Math.min(RANK, size);
  const densities = new Float64Array(count).map(
    (_, row) => rank / ((Math.PI ** 2 / 2) * squaredDistances[row * size + rank - 1] ** 2),
  );
  // The number of isolated rows estimates that of the outliers, and so their density.
  const isolated =
    densities.filter((density) => density < (HALF_COHERENT_DENSITY * count) / 3).length + 1;
  return coherence.map((_, row) => 1 / (1 + (HALF_COHERENT_DENSITY * isolated) / densities[row]));
}

/** A match with this share of agreeing neighbours loses nothing: one on a border has about as many. */
const USUAL_AGREEMENT = 0.7;
/** A neighbour half agrees if it lies this many neighbourhoods away in the other view. */
const HALF_AGREEING_RADII = 2;

/**
 * For each match, how far its neighbours in each view contradict it: a log-ratio, 0 at most. A window
 * that was matched one bay off is coherent, but lies among matches that go elsewhere (compare Ma et
 * al., "Locality Preserving Matching", IJCV 2019). An isolated neighbour has no say, unless it claims
 * the same keypoint: a singular H would otherwise fit all the matches that end in one.
 */
export function agreementOf(
  { coordinates }: PointSet,
  views: readonly NearestNeighbours[],
  coherence: Float32Array,
): Float32Array {
  const [{ size }] = views;
  return coherence.map((_, row) => {
    const last = (row + 1) * size - 1;
    const reach = Math.max(views[0].squaredDistances[last], views[1].squaredDistances[last]);
    const half = HALF_AGREEING_RADII ** 2 * reach + Number.MIN_VALUE;
    let logRatio = 0;
    for (let view = 0; view < 2; view++) {
      // The match itself has one vote.
      let votes = 1;
      let agreeing = 1;
      for (let at = row * size; at <= last; at++) {
        const other = views[view].rows[at];
        const x = coordinates[4 * row + 2 - 2 * view] - coordinates[4 * other + 2 - 2 * view];
        const y = coordinates[4 * row + 3 - 2 * view] - coordinates[4 * other + 3 - 2 * view];
        const distance = (x * x + y * y) / half;
        const vote = views[view].squaredDistances[at] === 0 ? 1 : coherence[other];
        votes += vote;
        agreeing += vote / (1 + distance * distance);
      }
      if (agreeing < USUAL_AGREEMENT * votes)
        logRatio += Math.log(agreeing / votes / USUAL_AGREEMENT);
    }
    return logRatio;
  });
}

/** An edge of less weight than this spans a gap, and does not connect its ends. */
export const GAP_WEIGHT = 0.3;

/** The connected components of `rows`, the largest first, each in the order of `rows`. */
export function connectedComponents(field: LabelKernel, rows: Int32Array): Int32Array[] {
  const numbers = field.componentsOf(rows, GAP_WEIGHT);
  return membersOf(
    numbers,
    numbers.reduce((a, b) => Math.max(a, b), 0),
  )
    .slice(1)
    .map((places) => places.map((place) => rows[place]))
    .sort((a, b) => b.length - a.length);
}
