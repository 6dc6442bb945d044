/** Selects the matches of each structure from which its pose is estimated. */
import { rowsWhere } from "../project/rows.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { nearestNeighbours } from "../kernels/neighbour-kernel.ts";
import { median } from "../order-statistics.ts";
import { pointSet, type PointSet, sampleOfRows, selectRows, viewOf } from "../points.ts";
import { rowsForPose, type Scene } from "./scene.ts";

export interface StructureMatches {
  readonly label: number;
  /** A uniform sample, if they are many. */
  readonly matches: PointSet;
  readonly fitted: FittedModel;
}

/** Fewer matches leave no redundancy from which to estimate the noise. */
const MIN_MATCHES = 8;
/** A structure is stationary if its median displacement is within this many noise scales. */
const STATIONARY_SCALES = 3;

/**
 * Of a match's `before` nearest neighbours in photo 1, `kept` must be among its `after` nearest in
 * photo 2.
 */
const NEIGHBOURS = { before: 10, after: 20, kept: 6 };

/** Of the rigid structures, the largest first. Those that were subsampled to the same size stay in label order. */
export function structureMatchesOf({ points, labels, structures }: Scene): StructureMatches[] {
  return structures
    .filter(({ rigid }) => rigid !== false)
    .map((structure) => ({ ...structure, rows: rowsForPose(labels, structure.label) }))
    .sort((a, b) => b.rows.length - a.rows.length)
    .flatMap(({ label, fitted, rows }) => {
      if (!fitted || rows.length < MIN_MATCHES || isCollinear(fitted)) return [];
      return [{ label, fitted, matches: filterByNeighbourhood(selectRows(points, rows)) }];
    });
}

/**
 * Keeps the matches whose neighbourhood is preserved between the photos. On a facade F can absorb
 * repeated-pattern mismatches, whose large parallax would then decide the pose.
 */
function filterByNeighbourhood(matches: PointSet): PointSet {
  const before = nearestNeighbours(viewOf(matches, 0), NEIGHBOURS.before);
  const after = nearestNeighbours(viewOf(matches, 1), NEIGHBOURS.after);
  const rows = rowsWhere(matches.count, (row) => {
    const [near, stillNear] = [before, after].map((it) =>
      it.rows.subarray(row * it.size, (row + 1) * it.size),
    );
    return near.filter((other) => stillNear.includes(other)).length >= NEIGHBOURS.kept;
  });
  return rows.length < MIN_MATCHES ? matches : selectRows(matches, rows);
}

function isCollinear({ degeneracyCause: cause }: FittedModel): boolean {
  return cause === "one-spot" || cause === "one-line" || cause === "line-and-spot";
}

export function isStationary({
  matches: { count, coordinates: at },
  fitted,
}: StructureMatches): boolean {
  if (fitted.simplestMotion) return fitted.simplestMotion.kind === "still";
  const displacements = Array.from({ length: count }, (_, row) =>
    Math.hypot(at[4 * row + 2] - at[4 * row], at[4 * row + 3] - at[4 * row + 1]),
  );
  return median(displacements) <= STATIONARY_SCALES * fitted.scale;
}

export function subsample(matches: PointSet, maxCount: number): PointSet {
  return selectRows(matches, sampleOfRows(matches.count, maxCount));
}

/** The matches of all the structures, with at most `maxEach` from each. */
export function poolMatches(structures: readonly StructureMatches[], maxEach = Infinity): PointSet {
  const lists = structures.map(({ matches }) => subsample(matches, maxEach).coordinates);
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return pointSet(all, 4);
}
