/**
 * The outlines of structures. One convex hull would stretch to every stray row and across other
 * structures, so strays are left out, and parts that others lie between get a hull each.
 */
import { polygonArea, polygonContains, polygonHull } from "d3-polygon";
import type { PointSet } from "../points.ts";
import { OUTLIER, type PairDocument, type Structure } from "./document.ts";
import { rowsLabelled } from "./rows.ts";
import { columnOf, pointOf, type Point, type View } from "../geometry/views.ts";

/** Rows in touching cells are one island. A cell's side is this many mean spacings of the rows… */
const CELL_SPACINGS = 1.1;
/** …but a structure spans at most this many cells. */
const MOST_CELLS = 32;

/** An island is strays unless it has this many rows, and this share of the largest island's. */
const LEAST_ISLAND = 4;
const LEAST_ISLAND_SHARE = 0.015;

/** Strays that add less than this share to a hull's area are the island's thin fringe. */
const FRINGE_GROWTH = 0.06;

/** An island joins an outline that gains at most this many rows of others for each of its own. */
const MOST_INTRUDERS = 0.25;

/** An even sample of this many rows has the same outline as all of them, to the eye. */
const MOST_OUTLINED = 2000;

/** Intruders are counted in an even sample of this many rows. */
const SAMPLED_ROWS = 500;

const EMPTY = -1;
const UNGROUPED = -2;

type Polygon = [x: number, y: number][];

/** Eight directions, in turn. */
// prettier-ignore
const OCTAGON: Polygon = [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

interface Island {
  readonly hull: Polygon;
  readonly size: number;
}

/** An edit keeps the very objects of the structures that it leaves alone, and so their islands. */
const knownIslands = [new WeakMap<Structure, Island[]>(), new WeakMap<Structure, Island[]>()];

/** Convex polygons round a structure's rows; none for fewer than three rows. */
export function outlinesOf(document: PairDocument, structure: Structure, view: View): Point[][] {
  const { points, labels } = document;
  const islands =
    knownIslands[view].get(structure) ??
    islandsOf(points, rowsLabelled(labels, structure.label), view);
  knownIslands[view].set(structure, islands);
  if (islands.length < 2) return islands.map(({ hull }) => hull);

  const stride = Math.ceil(points.count / SAMPLED_ROWS);
  const others: Polygon = [];
  for (let row = 0; row < points.count; row += stride) {
    const isOther = labels[row] !== OUTLIER && labels[row] !== structure.label;
    if (isOther) others.push([...pointOf(points, row, view)]);
  }
  const intruders = (hull: Polygon): number =>
    stride * others.filter((point) => polygonContains(hull, point)).length;

  const outlines: Polygon[] = [];
  for (const { hull, size } of islands) {
    const joined = outlines.map((outline) => polygonHull([...outline, ...hull]) ?? outline);
    const allowed = intruders(hull) + MOST_INTRUDERS * size;
    const at = joined.findIndex((both, i) => intruders(both) - intruders(outlines[i]) <= allowed);
    if (at < 0) outlines.push(hull);
    else outlines[at] = joined[at];
  }
  return outlines;
}

/** The largest first, without the strays. */
function islandsOf(points: PointSet, rows: Int32Array, view: View): Island[] {
  const stride = Math.ceil(rows.length / MOST_OUTLINED);
  const { coordinates, dimension } = points;
  const column = columnOf(points, view);
  const places: Polygon = [];
  for (let at = 0; at < rows.length; at += stride) {
    const from = rows[at] * dimension + column;
    places.push([coordinates[from], coordinates[from + 1]]);
  }
  const groups = touchingGroups(places).sort((a, b) => b.length - a.length);
  const least = Math.max(LEAST_ISLAND, LEAST_ISLAND_SHARE * (groups.at(0)?.length ?? 0));
  const kept = groups.filter(({ length }) => length >= least);
  const strays = groups.slice(kept.length);
  return (kept.length > 0 ? kept : [places]).flatMap((group) => {
    const hull = polygonHull(outerPlaces(group));
    return hull ? [{ hull: strays.reduce(withFringe, hull), size: stride * group.length }] : [];
  });
}

/**
 * Without those that lie inside the octagon of the outermost, which cannot be corners of the hull
 * (Akl and Toussaint, 1978). Sorting them would take most of its time.
 */
function outerPlaces(places: Polygon): Polygon {
  const corners = OCTAGON.map(([right, down]) => {
    let [outermost, most] = [places[0], -Infinity];
    for (const place of places) {
      const reach = right * place[0] + down * place[1];
      if (reach <= most) continue;
      most = reach;
      outermost = place;
    }
    return outermost;
  });
  const ring = corners.filter((corner, at) => corner !== corners.at(at - 1));
  if (ring.length < 3) return places;
  return places.filter((place) => {
    for (let at = 0, from = ring[ring.length - 1]; at < ring.length; from = ring[at++]) {
      const to = ring[at];
      const inwards =
        (to[0] - from[0]) * (place[1] - from[1]) - (to[1] - from[1]) * (place[0] - from[0]);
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

function touchingGroups(places: Polygon): Polygon[] {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const place of places) {
    left = Math.min(left, place[0]);
    right = Math.max(right, place[0]);
    top = Math.min(top, place[1]);
    bottom = Math.max(bottom, place[1]);
  }
  const [width, height] = [right - left, bottom - top];
  const sideFor = (area: number): number =>
    Math.max(
      CELL_SPACINGS * Math.sqrt(area / places.length),
      Math.max(width, height) / MOST_CELLS,
    ) || 1;
  // A spare column keeps the end of one line of cells from touching the start of the next.
  const line = MOST_CELLS + 2;
  const cellOfPlace = new Int32Array(places.length);
  /** For each cell: `EMPTY`, `UNGROUPED`, or the number of its group. */
  const grid = new Int32Array(line * line);
  /** Gives the number of cells that hold a place. */
  const fillGrid = (side: number): number => {
    let filled = 0;
    grid.fill(EMPTY);
    for (let at = 0; at < places.length; at++) {
      const place = places[at];
      const cell =
        Math.floor((place[1] - top) / side) * line + Math.floor((place[0] - left) / side);
      cellOfPlace[at] = cell;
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
  for (let at = 0; at < places.length; at++) {
    const first = cellOfPlace[at];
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
    groups[grid[first]].push(places[at]);
  }
  return groups;
}
