/** Tells true matches from chance ones with no model of the scene: true ones move with their neighbours. */
import { divideMaps, mapStep, zoomOf } from "./linear-map.ts";
import { indicesOfBest } from "./strongest.ts";

/** `x1, y1, x2, y2`, in pixels of the images that were searched. */
type Row = readonly number[];

const NEIGHBOURS = 8;

/** Three matches give an affine map. Chance seldom lets this many more obey it. */
const WITNESSES = 2;

/** A witness may miss by this many pixels, and by this share of its distance, for perspective. */
const [MISS_PIXELS, MISS_SHARE] = [1.5, 0.04];

/** Matches closer than this many pixels, in either photo, are one detail found twice. */
const SAME_DETAIL_PIXELS = 5;

/** A map that enlarges or shrinks by more than this is beyond what keypoints survive. */
const MOST_ZOOM = 6;

/** Rows come best first. If none of this many is coherent, a later one will not be. */
const MOST_TRIED = 300;

/**
 * How many of `candidates`, up to `wanted`, each move by one affine map with several of their
 * nearest `rows`. Only rows that are candidates themselves bear witness.
 */
export function countCoherent(
  rows: readonly Row[],
  candidates: readonly Row[],
  wanted: number,
): number {
  const witnesses = new Set(candidates);
  let found = 0;
  for (const origin of candidates.slice(0, MOST_TRIED)) {
    const steps = neighboursOf(origin, rows)
      .filter((row) => witnesses.has(row))
      .map((row) => row.map((value, axis) => value - origin[axis]));
    if (isCoherent(steps) && ++found >= wanted) break;
  }
  return found;
}

/** The nearest in both photos at once, with no detail taken twice. */
function neighboursOf(origin: Row, rows: readonly Row[]): Row[] {
  const [x1, y1, x2, y2] = origin;
  const nearness = rows.map(
    (row) => -((row[0] - x1) ** 2 + (row[1] - y1) ** 2 + (row[2] - x2) ** 2 + (row[3] - y2) ** 2),
  );
  const nearest = indicesOfBest(nearness, 4 * NEIGHBOURS).sort((a, b) => nearness[b] - nearness[a]);
  const chosen = [origin];
  for (const index of nearest) {
    if (chosen.every((other) => areApart(rows[index], other))) chosen.push(rows[index]);
  }
  return chosen.slice(1, 1 + NEIGHBOURS);
}

export function areApart(a: Row, b: Row): boolean {
  const gaps = [0, 2].map((x) => Math.hypot(a[x] - b[x], a[x + 1] - b[x + 1]));
  return Math.min(...gaps) > SAME_DETAIL_PIXELS;
}

function isCoherent(steps: readonly Row[]): boolean {
  return steps.some((a, index) =>
    steps.slice(0, index).some((b) => {
      const map = divideMaps([a[2], b[2], a[3], b[3]], [a[0], b[0], a[1], b[1]]);
      if (!(Math.abs(Math.log(zoomOf(map))) < Math.log(MOST_ZOOM))) return false;
      const obeying = steps.filter(([x1, y1, x2, y2]) => {
        const [x, y] = mapStep(map, x1, y1);
        return Math.hypot(x - x2, y - y2) < MISS_PIXELS + MISS_SHARE * Math.hypot(x2, y2);
      });
      return obeying.length >= 2 + WITNESSES;
    }),
  );
}
