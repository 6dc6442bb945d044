/** What the nearest neighbours say of rows: their coherence, and their connected components. */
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
