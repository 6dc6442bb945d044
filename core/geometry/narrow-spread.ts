/** Tells when rows spread in too few directions to determine their model. */
import { median } from "../order-statistics.ts";
import { hasGaps, rowOf, sampleOfRows, selectRows, type PointSet } from "../points.ts";
import type { DegeneracyCause } from "./fitted-model.ts";
import { line } from "./line.ts";
import { fitRobustly, STUDENT_DOF } from "./robust-fit.ts";
import { lossIfFlat } from "./track-gaps.ts";

/** Rows that spread by fewer noise scales than this in some direction do not spread in it at all. */
const NARROW_SCALES = 3;
/** Among this many rows, heavy-tailed noise rarely puts one as far as this many scales. */
const APART = { rows: 30, scales: 10 };
/** Enough to find a line that holds most of the rows. */
const LINE_SAMPLE = 24;

/** Whether 2D points lie in one spot, so that they give a line no direction and a circle no size. */
export function liesInOneSpot(places: PointSet, noise: number, noiseOf: RowNoise): boolean {
  const sample = selectRows(places, sampleOfRows(places.count, LINE_SAMPLE));
  const [x, y] = [0, 1].map((axis) => median(sample.coordinates.filter((_, i) => i % 2 === axis)));
  const distanceOf = (set: PointSet, row: number): number =>
    Math.hypot(set.coordinates[2 * row] - x, set.coordinates[2 * row + 1] - y);
  const radius = median(Array.from({ length: sample.count }, (_, row) => distanceOf(sample, row)));
  return (
    radius <= NARROW_SCALES * noise &&
    rowsApart(places, (row) => distanceOf(places, row), noiseOf).next().done === true
  );
}

/**
 * The noise of one row: the structure's, or its own residual if that is larger, as an outlier's is.
 */
export type RowNoise = (row: number) => number;

/** Whether 2D points lie on one line, but for at most one spot. Null if they spread further. */
export function collinearity(
  places: PointSet,
  noise: number,
  noiseOf: RowNoise,
): Extract<DegeneracyCause, "one-line" | "line-and-spot"> | null {
  const fitted = fitRobustly(line, selectRows(places, sampleOfRows(places.count, LINE_SAMPLE)));
  if (!fitted || fitted.scale > NARROW_SCALES * noise) return null;
  const [a, b, c] = fitted.parameters;
  const { coordinates } = places;
  const offLine = (row: number): number =>
    Math.abs(a * coordinates[2 * row] + b * coordinates[2 * row + 1] + c);
  let spot: Float64Array | undefined;
  for (const row of rowsApart(places, offLine, noiseOf)) {
    const [x, y] = rowOf(places, row);
    spot ??= rowOf(places, row);
    if (Math.hypot(x - spot[0], y - spot[1]) > APART.scales * noise) return null;
  }
  return spot ? "line-and-spot" : "one-line";
}

function* rowsApart(
  { count }: PointSet,
  distanceOf: (row: number) => number,
  noiseOf: RowNoise,
): Generator<number> {
  // The maximum of n draws from Student's t grows as n^(1/ν).
  const scales = APART.scales * Math.max(1, count / APART.rows) ** (1 / STUDENT_DOF);
  for (let row = 0; row < count; row++) {
    if (distanceOf(row) > scales * noiseOf(row)) yield row;
  }
}

/** Whether tracks lack a direction of their subspace, as those of a flat or sliding body do. */
export function lacksDirection(tracks: PointSet, subspace: Float64Array, noise: number): boolean {
  const { count, dimension, coordinates } = tracks;
  // An unneeded direction aligns with the noise's principal axis, which is longer by this factor.
  const chance = 1 + Math.sqrt(dimension / count);
  if (hasGaps(tracks)) return lossIfFlat(tracks, subspace) <= (NARROW_SCALES * chance * noise) ** 2;
  for (let start = dimension; start < subspace.length; start += dimension) {
    let squares = 0;
    for (let row = 0; row < count; row++) {
      let along = 0;
      for (let axis = 0; axis < dimension; axis++) {
        along += (coordinates[row * dimension + axis] - subspace[axis]) * subspace[start + axis];
      }
      squares += along * along;
    }
    if (Math.sqrt(squares / count) <= NARROW_SCALES * chance * noise) return true;
  }
  return false;
}
