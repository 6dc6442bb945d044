/**
 * Tells the correct matches that lie on none of the planes, such as those on a tree or a passing
 * car, from mismatches: they are the planes' outliers that a fit of objects takes as inliers.
 */
import { residualsTo } from "../geometry/fit-model.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import { nearestNeighbours } from "../kernels/neighbour-kernel.ts";
import { type PointSet, selectRows } from "../points.ts";
import { canonicalise, type CanonicalPoints } from "./canonical-points.ts";
import type { Locks } from "./locks.ts";
import type { FitResult, FittedStructure } from "./result.ts";

/** Objects are fitted to a sample of at most this many rows, which bounds the time. */
const MAX_FITTED_ROWS = 5000;

/** The neighbours that must share a row's object where that object's F is not determined. */
const SUPPORTING_NEIGHBOURS = 2;

/** In mean spacings of the sample: how far a sampled off-plane match speaks for other rows. */
const REACH = 3;

/**
 * 1 for each off-plane match. A locked row is none.
 *
 * @param fitObjects Fits fundamental matrices to `points` itself, or to a sample of it.
 */
export function findOffPlane(
  points: PointSet,
  planes: FitResult,
  fitObjects: (rows: PointSet) => FitResult,
  locks?: Locks,
): Uint8Array {
  const isCandidate = (row: number): boolean => planes.labels[row] === 0 && !locks?.locked[row];
  if (!planes.labels.some((_, row) => isCandidate(row))) return new Uint8Array(points.count);

  const canonical = canonicalise(points, planes.settings.seed);
  const { inputOfRow, rowOfInput } = canonical;
  const sample = inputOfRow.subarray(0, MAX_FITTED_ROWS);
  const isWhole = sample.length === inputOfRow.length;
  const objects = fitObjects(isWhole ? points : selectRows(points, sample));
  const objectOf = isWhole ? sample.map((row) => objects.labels[row]) : objects.labels;

  // From here on, rows are canonical.
  const outliers = inputOfRow.map((_, row) => row).filter((row) => !planes.labels[inputOfRow[row]]);
  const sampled = outliers.filter((row) => row < sample.length);
  const others = outliers.subarray(sampled.length);
  const neighbours = nearestNeighbours(
    selectRows(canonical.points, sampled),
    SUPPORTING_NEIGHBOURS,
  );
  const supportOf = (row: number, at: number): number =>
    neighbours.rows
      .subarray(at * neighbours.size, (at + 1) * neighbours.size)
      .filter((near) => objectOf[sampled[near]] === objectOf[row]).length;

  const flags = new Uint8Array(inputOfRow.length);
  for (const object of objects.structures) {
    // Some mismatches lie on an F, and more if its epipole is free. They are scattered, and a surface's matches are not.
    const needed = object.degeneracy ? SUPPORTING_NEIGHBOURS : 1;
    const inliers = sampled.filter(
      (row, at) => objectOf[row] === object.label && supportOf(row, at) >= needed,
    );
    for (const row of inliers) flags[row] = 1;
    for (const row of rowsLike(inliers, others, object, points, canonical)) flags[row] = 1;
  }
  return Uint8Array.from(rowOfInput, (row, input) => (isCandidate(input) ? flags[row] : 0));
}

/** Those of `others` that lie near one of `inliers` in both views, and no farther from F than they. */
function rowsLike(
  inliers: Int32Array,
  others: Int32Array,
  { parameters }: FittedStructure,
  points: PointSet,
  canonical: CanonicalPoints,
): Int32Array {
  if (inliers.length === 0) return inliers;
  const residualsOf = (rows: Int32Array): Float64Array => {
    const inputRows = rows.map((row) => canonical.inputOfRow[row]);
    return residualsTo("fundamental", parameters, selectRows(points, inputRows));
  };
  const [threshold, residuals] = [Math.max(...residualsOf(inliers)), residualsOf(others)];
  const fitting = others.filter((_, at) => residuals[at] <= threshold);
  const [found, known] = [fitting, inliers].map((rows) => selectRows(canonical.points, rows));
  const twins = findTwins(found, known, REACH / Math.sqrt(MAX_FITTED_ROWS));
  return fitting.filter((_, at) => twins[at] !== NO_TWIN);
}
