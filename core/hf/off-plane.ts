/**
 * Tells the correct matches that lie on none of the planes, such as those on a tree or a passing
 * car, from mismatches: they are the planes' outliers that a fit of objects takes as inliers.
 */
import { residualsTo } from "../geometry/fit-model.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import { nearestNeighbours } from "../kernels/neighbour-kernel.ts";
import { type PointSet, selectRows } from "../points.ts";
import { canonicalise, type CanonicalPoints } from "./canonical-points.ts";
import { fitStructures } from "./fit.ts";
import type { Locks } from "./locks.ts";
import type { FitResult, FittedStructure } from "./result.ts";
import { DEFAULT_FIT_SETTINGS } from "./settings.ts";

/** Objects are fitted to at most this many of the outliers, which bounds the time. */
const MAX_FITTED_OUTLIERS = 2000;
/**
 * A sample of the planes' inliers joins them, to determine F. With a thinner one, windows matched one
 * bay off would pass for an object.
 */
const INLIERS_PER_OUTLIER = 4;
const MIN_FITTED_INLIERS = 150;

/** The neighbours that must share a row's object where that object's F is not determined. */
const SUPPORTING_NEIGHBOURS = 2;

/** In mean spacings of the sample: how far a sampled off-plane match speaks for other rows. */
const REACH = 2;

/** 1 for each off-plane match. A locked row is none. */
export function findOffPlane(points: PointSet, planes: FitResult, locks?: Locks): Uint8Array {
  const isCandidate = (row: number): boolean => planes.labels[row] === 0 && !locks?.locked[row];
  if (!planes.labels.some((_, row) => isCandidate(row))) return new Uint8Array(points.count);

  const canonical = canonicalise(points, planes.settings.seed);
  const { inputOfRow, rowOfInput } = canonical;
  // From here on, rows are canonical.
  const rows = inputOfRow.map((_, row) => row);
  const outliers = rows.filter((row) => !planes.labels[inputOfRow[row]]);
  const sampled = outliers.subarray(0, MAX_FITTED_OUTLIERS);
  const onPlanes = rows
    .filter((row) => planes.labels[inputOfRow[row]])
    .subarray(0, Math.max(MIN_FITTED_INLIERS, INLIERS_PER_OUTLIER * sampled.length));
  const fitted = Int32Array.of(...sampled, ...onPlanes).map((row) => inputOfRow[row]);
  // Only its inliers count, and fusion hardly changes those.
  const objects = fitStructures(
    selectRows(points, fitted),
    "fundamental",
    { ...DEFAULT_FIT_SETTINGS, seed: planes.settings.seed },
    { ablation: { maxSearches: 1 } },
  );
  const others = outliers.subarray(sampled.length);
  const neighbours = nearestNeighbours(
    selectRows(canonical.points, sampled),
    SUPPORTING_NEIGHBOURS,
  );
  const supportOf = (at: number): number =>
    neighbours.rows
      .subarray(at * neighbours.size, (at + 1) * neighbours.size)
      .filter((near) => objects.labels[near] === objects.labels[at]).length;

  const flags = new Uint8Array(inputOfRow.length);
  for (const object of objects.structures) {
    // Some mismatches lie on an F, and more if its epipole is free. They are scattered, and a surface's matches are not.
    const needed = object.degeneracy ? SUPPORTING_NEIGHBOURS : 1;
    const inliers = sampled.filter(
      (_, at) => objects.labels[at] === object.label && supportOf(at) >= needed,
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
  const twins = findTwins(found, known, REACH / Math.sqrt(MAX_FITTED_OUTLIERS));
  return fitting.filter((_, at) => twins[at] !== NO_TWIN);
}
