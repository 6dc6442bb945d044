/** The structures whose matches can give a pose. */
import { rowsWhere } from "../project/rows.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { nearestNeighbours } from "../kernels/neighbour-kernel.ts";
import { median } from "../order-statistics.ts";
import { pointSet, type PointSet, sampleOfRows, selectRows, viewOf } from "../points.ts";
import type { Scene } from "./scene.ts";
import { rowsForPose } from "./thin-scene.ts";

export interface Part {
  readonly label: number;
  /** An even sample of them, if they are many. */
  readonly matches: PointSet;
  readonly fitted: FittedModel;
}

/** Fewer matches leave nothing over to show their noise. */
const LEAST_MATCHES = 8;
/** Matches stand still if half of them move by less than so many times their noise. */
const STILL = 3;

/** Of a match's nearest in the first photo, so many must be among its nearest in the second. */
const NEIGHBOURS = { before: 10, after: 20, kept: 6 };

/** The largest first, and by label among those that are sampled. */
export function partsOf({ points, labels, structures }: Scene): Part[] {
  return structures
    .map((structure) => ({ ...structure, rows: rowsForPose(labels, structure.label) }))
    .sort((a, b) => b.rows.length - a.rows.length)
    .flatMap(({ label, fitted, rows }) => {
      if (!fitted || rows.length < LEAST_MATCHES || isNarrow(fitted)) return [];
      return [{ label, fitted, matches: withNeighbours(selectRows(points, rows)) }];
    });
}

/**
 * The matches that keep their neighbours from one photo to the other. On a flat front F is free to
 * take in windows that were matched a bay off, and their great parallax would then decide the pose.
 */
function withNeighbours(matches: PointSet): PointSet {
  const before = nearestNeighbours(viewOf(matches, 0), NEIGHBOURS.before);
  const after = nearestNeighbours(viewOf(matches, 1), NEIGHBOURS.after);
  const rows = rowsWhere(matches.count, (row) => {
    const [near, stillNear] = [before, after].map((it) =>
      it.rows.subarray(row * it.size, (row + 1) * it.size),
    );
    return near.filter((other) => stillNear.includes(other)).length >= NEIGHBOURS.kept;
  });
  return rows.length < LEAST_MATCHES ? matches : selectRows(matches, rows);
}

function isNarrow({ degeneracyCause: cause }: FittedModel): boolean {
  return cause === "one-spot" || cause === "one-line" || cause === "line-and-spot";
}

export function standsStill({ matches: { count, coordinates: at }, fitted }: Part): boolean {
  if (fitted.simplestMotion) return fitted.simplestMotion.kind === "still";
  const moves = Array.from({ length: count }, (_, row) =>
    Math.hypot(at[4 * row + 2] - at[4 * row], at[4 * row + 3] - at[4 * row + 1]),
  );
  return median(moves) <= STILL * fitted.scale;
}

export function thinned(matches: PointSet, most: number): PointSet {
  return selectRows(matches, sampleOfRows(matches.count, most));
}

/** The matches of all the parts, with no more than `mostEach` of any. */
export function pooled(parts: readonly Part[], mostEach = Infinity): PointSet {
  const lists = parts.map(({ matches }) => thinned(matches, mostEach).coordinates);
  const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const list of lists) {
    all.set(list, at);
    at += list.length;
  }
  return pointSet(all, 4);
}
