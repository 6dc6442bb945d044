/** A model-free test of local affine consistency: a correct match moves with its neighbours. */
import { nearestNeighbours } from "../kernels/neighbour-kernel.ts";
import { type PointSet, pointsToRows } from "../points.ts";
import { applyMap, divideMaps, scaleFactorOf } from "./linear-map.ts";
import { topIndices } from "./detector.ts";

/** `x1, y1, x2, y2`, in pixels of the working images. */
type Row = readonly number[];

const NEIGHBOURS = 8;

/** Three matches define an affine map. Random matches seldom give it this many further inliers. */
const MIN_EXTRA_INLIERS = 2;

/**
 * Inlier threshold = pixels + slope · distance from the central match. The slope allows for
 * perspective.
 */
const [THRESHOLD_PIXELS, THRESHOLD_SLOPE] = [1.5, 0.04];

/** Pixels. Matches closer than this in either photo are duplicates of one feature. */
const DUPLICATE_RADIUS = 5;

/** Keypoints are not repeatable across a larger change of scale. */
const MAX_SCALE_CHANGE = 6;

/** Rows are sorted by score. If none of this many is coherent, no later one will be. */
const MAX_CANDIDATES = 300;

/**
 * Counts the candidates, up to `limit`, that share an affine map with several of their nearest
 * neighbours among `rows`. Only neighbours that are candidates themselves count as inliers.
 */
export function countCoherent(
  rows: readonly Row[],
  candidates: readonly Row[],
  limit: number,
): number {
  const candidateSet = new Set(candidates);
  let found = 0;
  for (const origin of candidates.slice(0, MAX_CANDIDATES)) {
    const offsets = neighboursOf(origin, rows)
      .filter((row) => candidateSet.has(row))
      .map((row) => row.map((value, axis) => value - origin[axis]));
    if (isCoherent(offsets) && ++found >= limit) break;
  }
  return found;
}

/** The matches that share an affine map with several of their nearest neighbours. */
export function coherentRows(matches: PointSet): Int32Array {
  const rows = pointsToRows(matches);
  const { size, rows: nearest } = nearestNeighbours(matches, 2 * NEIGHBOURS);
  return Int32Array.from(rows.keys()).filter((row) => {
    const origin = rows[row];
    const neighbours = Array.from(nearest.subarray(row * size, (row + 1) * size), (at) => rows[at]);
    const offsets = distinctFrom(origin, neighbours).map((other) =>
      other.map((value, axis) => value - origin[axis]),
    );
    return isCoherent(offsets);
  });
}

/** Nearest neighbours in the joint space (x1, y1, x2, y2), without duplicates. */
function neighboursOf(origin: Row, rows: readonly Row[]): Row[] {
  const [x1, y1, x2, y2] = origin;
  const proximity = rows.map(
    (row) => -((row[0] - x1) ** 2 + (row[1] - y1) ** 2 + (row[2] - x2) ** 2 + (row[3] - y2) ** 2),
  );
  const nearest = topIndices(proximity, 4 * NEIGHBOURS).sort((a, b) => proximity[b] - proximity[a]);
  return distinctFrom(
    origin,
    nearest.map((index) => rows[index]),
  );
}

function distinctFrom(origin: Row, nearest: readonly Row[]): Row[] {
  const chosen = [origin];
  for (const row of nearest) if (chosen.every((other) => areDistinct(row, other))) chosen.push(row);
  return chosen.slice(1, 1 + NEIGHBOURS);
}

export function areDistinct(a: Row, b: Row): boolean {
  const distances = [0, 2].map((x) => Math.hypot(a[x] - b[x], a[x + 1] - b[x + 1]));
  return Math.min(...distances) > DUPLICATE_RADIUS;
}

/** Tries the affine map through the central match and each two neighbours. */
function isCoherent(offsets: readonly Row[]): boolean {
  return offsets.some((a, index) =>
    offsets.slice(0, index).some((b) => {
      const map = divideMaps([a[2], b[2], a[3], b[3]], [a[0], b[0], a[1], b[1]]);
      if (!(Math.abs(Math.log(scaleFactorOf(map))) < Math.log(MAX_SCALE_CHANGE))) return false;
      const inliers = offsets.filter(([x1, y1, x2, y2]) => {
        const [x, y] = applyMap(map, x1, y1);
        return Math.hypot(x - x2, y - y2) < THRESHOLD_PIXELS + THRESHOLD_SLOPE * Math.hypot(x2, y2);
      });
      return inliers.length >= 2 + MIN_EXTRA_INLIERS;
    }),
  );
}
