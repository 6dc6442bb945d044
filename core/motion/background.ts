/** Which structure is the still scene. It needs no camera. */
import type { PairDocument } from "../project/document.ts";
import { camerasOf } from "./calibration.ts";
import { rowsForPose, type Scene } from "./scene.ts";

/** The side of a cell, in half diagonals: about 16 by 11 cells to a photo. */
const CELL = 0.1;
/** A cell counts in full from this many matches on. Mismatches lie scattered, one to a cell. */
const FULL_CELL = 2;
/** Fewer matches beside an overlay's are mismatches. */
const MIN_COUNT = 4;
/**
 * Time stamps, logos and bonnets lie within this share of the top or bottom edge, and move by less
 * than this many half diagonals.
 */
const OVERLAY = { margin: 0.25, displacement: 0.003 };

/**
 * The still scene's cells have the covariance of a rectangle with this share of the photo's area, or
 * more. Things on a plain table gave up to 0.23, and 106 of 107 still scenes 0.31 or more.
 */
const MIN_SPREAD = 0.27;
/** More than a photo has cells in a row. */
const ROW_LENGTH = 4096;

/**
 * The still scene is the rigid body whose matches occupy the most cells of the first photo. A count
 * of matches would choose a textured object, and their extent two logos in opposite corners.
 *
 * @param bodies The labels of each rigid body's structures.
 * @returns Undefined if there is nothing but an overlay.
 */
export function backgroundAmong(
  scene: Scene,
  bodies: readonly (readonly number[])[],
): readonly number[] | undefined {
  return largestBody(scene, bodies)?.labels;
}

/**
 * The still scene's label in a fit of objects: the structure that is marked so, or else as the matches
 * tell. Undefined if it is none of them, as for things on a plain table, which has no matches.
 */
export function backgroundObject(scene: Scene): number | undefined {
  if (scene.model !== "fundamental") return undefined;
  const marked = scene.structures.find(({ background }) => background);
  if (marked) return marked.label;
  const largest = largestBody(scene, objectsIn(scene.structures));
  const structure = scene.structures.find(({ label }) => label === largest?.labels[0]);
  if (!largest || !structure || structure.kindLocked || structure.rigid === false) return undefined;
  const isScene =
    structure.fitted?.simplestMotion?.kind === "still" || largest.spread >= MIN_SPREAD;
  return isScene ? structure.label : undefined;
}

/** With the still scene marked, also where only the matches tell which it is. */
export function withBackground(document: PairDocument): PairDocument {
  const label = backgroundObject(document);
  const scene = document.structures.find((it) => it.label === label);
  if (!scene || scene.background) return document;
  const marked = { ...scene, background: true } as const;
  return { ...document, structures: document.structures.map((it) => (it === scene ? marked : it)) };
}

/** The object on which the camera is checked: the still scene, or else the largest rigid one. */
export function referenceObject(scene: Scene): number | undefined {
  if (scene.model !== "fundamental") return undefined;
  const rigid = scene.structures.filter((it) => it.rigid !== false);
  return backgroundObject(scene) ?? backgroundAmong(scene, objectsIn(rigid))?.[0];
}

function objectsIn(structures: Scene["structures"]): number[][] {
  return structures.filter(({ fitted }) => fitted).map(({ label }) => [label]);
}

interface Cell {
  /** Of its first match, in half diagonals. */
  readonly x: number;
  readonly y: number;
  /** Its matches, up to `FULL_CELL`. */
  weight: number;
}

function largestBody(
  scene: Scene,
  bodies: readonly (readonly number[])[],
): { labels: readonly number[]; spread: number } | undefined {
  const [{ centre, radius }] = camerasOf({ ...scene, principalPoints: null }, [1, 1]);
  const { coordinates } = scene.points;
  const occupied = bodies.map((labels) => {
    const cells = new Map<number, Cell>();
    for (const row of labels.flatMap((label) => [...rowsForPose(scene.labels, label)])) {
      const [x, y, u, v] = coordinates.subarray(4 * row, 4 * row + 4);
      const isOverlay =
        Math.abs(y / centre[1] - 1) > 1 - 2 * OVERLAY.margin &&
        Math.hypot(u - x, v - y) < OVERLAY.displacement * radius;
      if (isOverlay) continue;
      const key = Math.floor(y / (CELL * radius)) * ROW_LENGTH + Math.floor(x / (CELL * radius));
      const cell = cells.get(key);
      if (cell) cell.weight = Math.min(FULL_CELL, cell.weight + 1);
      else cells.set(key, { x: x / radius, y: y / radius, weight: 1 });
    }
    return { labels, cells: [...cells.values()] };
  });
  const areas = occupied.map(({ cells }) => sumOver(cells, () => 1));
  const at = areas.indexOf(Math.max(MIN_COUNT, ...areas));
  if (at < 0) return undefined;
  const photoArea = (4 * centre[0] * centre[1]) / radius ** 2;
  return { labels: occupied[at].labels, spread: spreadOf(occupied[at].cells) / photoArea };
}

/** The area of the rectangle that has the cells' covariance. */
function spreadOf(cells: readonly Cell[]): number {
  const mean = (valueOf: (cell: Cell) => number): number =>
    sumOver(cells, valueOf) / sumOver(cells, () => 1);
  const [x, y] = [mean((cell) => cell.x), mean((cell) => cell.y)];
  const [xx, yy] = [mean((cell) => (cell.x - x) ** 2), mean((cell) => (cell.y - y) ** 2)];
  return 12 * Math.sqrt(Math.max(0, xx * yy - mean((cell) => (cell.x - x) * (cell.y - y)) ** 2));
}

function sumOver(cells: readonly Cell[], valueOf: (cell: Cell) => number): number {
  return cells.reduce((sum, cell) => sum + cell.weight * valueOf(cell), 0);
}
