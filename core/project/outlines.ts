/**
 * The outlines of structures. One convex hull would stretch to every stray row and across other
 * structures, so strays are left out, and parts that others lie between get a hull each.
 */
import { polygonArea, polygonContains, polygonHull } from "d3-polygon";
import type { PointSet } from "../points.ts";
import { OUTLIER, type PairDocument, type Structure } from "./document.ts";
import { rowsLabelled } from "./rows.ts";
import { indexInView, pointOf, type Point, type View } from "../geometry/views.ts";

/** Rows in touching cells are one cluster. A cell's side is this many mean spacings of the rows… */
const CELL_SPACINGS = 1.1;
/** …but a structure spans at most this many cells. */
const MAX_CELLS = 32;

/** A cluster is outlined only if it has this many rows, and this share of the largest cluster's. */
const MIN_CLUSTER = 4;
const MIN_CLUSTER_SHARE = 0.015;

/** Strays that add less than this share to a hull's area are the cluster's thin fringe. */
const FRINGE_GROWTH = 0.06;

/** A cluster joins an outline that gains at most this many rows of others for each of its own. */
const MAX_INTRUDERS = 0.25;

/** An even sample of this many rows has the same outline as all of them, to the eye. */
const MAX_OUTLINED = 2000;

/** Intruders are counted in an even sample of this many rows. */
const SAMPLED_ROWS = 500;

const EMPTY = -1;
const UNGROUPED = -2;

type Polygon = [x: number, y: number][];

/** Eight directions, in turn. */
// prettier-ignore
const OCTAGON: Polygon = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

interface Cluster {
  readonly hull: Polygon;
  readonly size: number;
}

/** An edit keeps the very objects of the structures that it leaves alone, and so their clusters. */
const knownClusters = [new WeakMap<Structure, Cluster[]>(), new WeakMap<Structure, Cluster[]>()];

/** Convex polygons round a structure's rows; none for fewer than three rows. */
export function outlinesOf(document: PairDocument, structure: Structure, view: View): Point[][] {
  const { points, labels } = document;
  const clusters =
    knownClusters[view].get(structure) ??
    clustersOf(points, rowsLabelled(labels, structure.label), view);
  knownClusters[view].set(structure, clusters);
  if (clusters.length < 2) return clusters.map(({ hull }) => hull);

  const stride = Math.ceil(points.count / SAMPLED_ROWS);
  const others: Polygon = [];
  for (let row = 0; row < points.count; row += stride) {
    const isOther = labels[row] !== OUTLIER && labels[row] !== structure.label;
    if (isOther) others.push([...pointOf(points, row, view)]);
  }
  const intruders = (hull: Polygon): number =>
    stride * others.filter((point) => polygonContains(hull, point)).length;

  const outlines: Polygon[] = [];
  for (const { hull, size } of clusters) {
    const joined = outlines.map((outline) => polygonHull([...outline, ...hull]) ?? outline);
    const allowed = intruders(hull) + MAX_INTRUDERS * size;
    const at = joined.findIndex((both, i) => intruders(both) - intruders(outlines[i]) <= allowed);
    if (at < 0) outlines.push(hull);
    else outlines[at] = joined[at];
  }
  return outlines;
}

/** The largest first, without the strays. */
function clustersOf(points: PointSet, rows: Int32Array, view: View): Cluster[] {
  const stride = Math.ceil(rows.length / MAX_OUTLINED);
  const { coordinates } = points;
  const positions: Polygon = [];
  for (let at = 0; at < rows.length; at += stride) {
    const from = indexInView(points, rows[at], view);
    if (!Number.isNaN(coordinates[from]))
      positions.push([coordinates[from], coordinates[from + 1]]);
  }
  if (positions.length === 0) return [];
  const groups = touchingGroups(positions).sort((a, b) => b.length - a.length);
  const least = Math.max(MIN_CLUSTER, MIN_CLUSTER_SHARE * (groups.at(0)?.length ?? 0));
  const kept = groups.filter(({ length }) => length >= least);
  const strays = groups.slice(kept.length);
  return (kept.length > 0 ? kept : [positions]).flatMap((group) => {
    const hull = polygonHull(outerPositions(group));
    return hull ? [{ hull: strays.reduce(withFringe, hull), size: stride * group.length }] : [];
  });
}

/**
 * Without those that lie inside the octagon of the outermost, which cannot be corners of the hull
 * (Akl and Toussaint, 1978). Sorting them would take most of its time.
 */
function outerPositions(positions: Polygon): Polygon {
  const corners = OCTAGON.map(([right, down]) => {
    let [outermost, most] = [positions[0], -Infinity];
    for (const position of positions) {
      const reach = right * position[0] + down * position[1];
      if (reach <= most) continue;
      most = reach;
      outermost = position;
    }
    return outermost;
  });
  const ring = corners.filter((corner, at) => corner !== corners.at(at - 1));
  if (ring.length < 3) return positions;
  return positions.filter((position) => {
    for (let at = 0, from = ring[ring.length - 1]; at < ring.length; from = ring[at++]) {
      const to = ring[at];
      const inwards =
        (to[0] - from[0]) * (position[1] - from[1]) - (to[1] - from[1]) * (position[0] - from[0]);
      if (inwards <= 0) return true;
    }
    return false;
  });
}

function withFringe(hull: Polygon, strays: Polygon): Polygon {
  if (strays.every((stray) => polygonContains(hull, stray))) return hull;
  const wider = polygonHull([...hull, ...strays]) ?? hull;
  return polygonArea(wider) <= (1 + FRINGE_GROWTH) * polygonArea(hull) ? wider : hull;
}

function touchingGroups(positions: Polygon): Polygon[] {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const position of positions) {
    left = Math.min(left, position[0]);
    right = Math.max(right, position[0]);
    top = Math.min(top, position[1]);
    bottom = Math.max(bottom, position[1]);
  }
  const [width, height] = [right - left, bottom - top];
  const sideFor = (area: number): number =>
    Math.max(
      CELL_SPACINGS * Math.sqrt(area / positions.length),
      Math.max(width, height) / MAX_CELLS,
    ) || 1;
  // A spare column keeps the end of one line of cells from touching the start of the next.
  const line = MAX_CELLS + 2;
  const cellOfPosition = new Int32Array(positions.length);
  /** For each cell: `EMPTY`, `UNGROUPED`, or the number of its group. */
  const grid = new Int32Array(line * line);
  /** Gives the number of cells that hold a position. */
  const fillGrid = (side: number): number => {
    let filled = 0;
    grid.fill(EMPTY);
    for (let at = 0; at < positions.length; at++) {
      const position = positions[at];
      const cell =
        Math.floor((position[1] - top) / side) * line + Math.floor((position[0] - left) / side);
      cellOfPosition[at] = cell;
      if (grid[cell] === EMPTY) filled++;
      grid[cell] = UNGROUPED;
    }
    return filled;
  };

  // The spacing is that within the area which the rows cover, as a coarser grid shows it.
  const coarse = sideFor(width * height);
  fillGrid(sideFor(coarse ** 2 * fillGrid(coarse)));

  const steps = [-line, 0, line].flatMap((down) => [down - 1, down, down + 1]);
  const groups: Polygon[] = [];
  for (let at = 0; at < positions.length; at++) {
    const first = cellOfPosition[at];
    if (grid[first] === UNGROUPED) {
      grid[first] = groups.push([]) - 1;
      const reached = [first];
      for (const cell of reached) {
        for (const step of steps) {
          if (grid[cell + step] !== UNGROUPED) continue;
          grid[cell + step] = grid[first];
          reached.push(cell + step);
        }
      }
    }
    groups[grid[first]].push(positions[at]);
  }
  return groups;
}
