/** How large markers are, and which are left out, where they are crowded. */
import { indexInView, type View } from "../../core/geometry/views.ts";
import type { PointSet } from "../../core/points.ts";
import { OFF_PLANE } from "../../core/project/document.ts";
import { type Box, contains, type Projection } from "../state/projection.ts";
import type { Scene } from "./scene.ts";
import { DIFFERS, LOCKED } from "./sprites.ts";

/** In CSS pixels. Between these, a marker's radius follows the room that each row has. */
const MIN_RADIUS = 1;
export const MAX_RADIUS = 4.2;
const RADIUS_PER_SPACING = 0.145;

/** Fewer markers than this do not hide a photo, and are never thinned. */
const MIN_THINNED = 1000;

/** The side of a cell in radii. With one marker in each, they cover about a tenth of the photo. */
const THINNING_RADII = 6.5;

/** In CSS pixels: the spacings of the rows between which thinning fades out as the user zooms in. */
const [CROWDED, ROOMY] = [11, 22];

/** Where a view's markers are drawn. */
export interface Place {
  readonly projection: Projection;
  readonly frame: Box;
  readonly thinned?: boolean;
}

/** In CSS pixels. */
export function markerRadiusIn(points: PointSet, view: View, { projection, frame }: Place): number {
  const spacing = projection.scale * spacingOf(points, view, frame);
  return Math.min(MAX_RADIUS, MIN_RADIUS + RADIUS_PER_SPACING * spacing);
}

/**
 * Keeps the first marker of each label in each cell of a grid. So a match whose label differs from
 * its neighbours' always shows, as does one that is locked among free ones, or disputed.
 */
export class Thinning {
  /** In CSS pixels. */
  readonly cell: number;
  readonly #bitOfLook: Int32Array;
  readonly #taken: Int32Array;
  readonly #columns: number;
  /** The index that the cell at the photo's origin would have. Cells move with the photo. */
  readonly #origin: number;

  /** Null where no marker is left out. */
  static of(scene: Scene, view: View, place: Place): Thinning | null {
    if (!place.thinned || scene.order.length < MIN_THINNED) return null;
    const spacing = place.projection.scale * spacingOf(scene.points, view, place.frame);
    const strength = Math.min(1, (ROOMY - spacing) / (ROOMY - CROWDED));
    const cell = strength * THINNING_RADII * markerRadiusIn(scene.points, view, place);
    return cell > MAX_RADIUS ? new Thinning(scene, place.projection, cell) : null;
  }

  private constructor({ looks }: Scene, { pane, origin }: Projection, cell: number) {
    this.cell = cell;
    this.#bitOfLook = Int32Array.from(looks, ({ label, flags }) =>
      flags & DIFFERS ? 0 : 1 << (2 * (label - OFF_PLANE) + (flags & LOCKED)),
    );
    // A ring of spare cells takes the rows that rounding puts on the pane's edge.
    const [column, line] = [pane.left - origin.x, pane.top - origin.y].map(
      (start) => Math.floor(start / cell) - 1,
    );
    this.#columns = Math.ceil(pane.width / cell) + 3;
    this.#origin = -(line * this.#columns + column);
    this.#taken = new Int32Array(this.#columns * (Math.ceil(pane.height / cell) + 3));
  }

  /** Ask in the scene's order. `x` and `y` lie in the pane, in CSS pixels from the photo's origin. */
  admits(look: number, x: number, y: number): boolean {
    const { cell } = this;
    const at = (this.#origin + Math.floor(y / cell) * this.#columns + Math.floor(x / cell)) | 0;
    const bit = this.#bitOfLook[look];
    if (this.#taken[at] & bit) return false;
    this.#taken[at] |= bit;
    return true;
  }
}

/** The rows in the pane that thinning leaves, or null if it leaves all. */
export function rowsLeft(scene: Scene, view: View, place: Place): Int32Array | null {
  const thinning = Thinning.of(scene, view, place);
  if (!thinning) return null;
  const { points, order, lookOfRow } = scene;
  const { pane, origin, scale } = place.projection;
  return order.filter((row) => {
    const at = indexInView(points, row, view);
    const [x, y] = [scale * points.coordinates[at], scale * points.coordinates[at + 1]];
    const isInPane = contains(pane, { x: origin.x + x, y: origin.y + y });
    return isInPane && thinning.admits(lookOfRow[row], x, y);
  });
}

/** Grid cells along each side of the frame. */
const CELLS = 16;

const known = [new WeakMap<PointSet, number>(), new WeakMap<PointSet, number>()];

/**
 * The distance between rows, in the view's own unit. Matches on two small objects are dense, while
 * those around them are not, so this is the geometric mean of a typical row's and the whole frame's.
 */
function spacingOf(points: PointSet, view: View, frame: Box): number {
  const occupancy = known[view].get(points) ?? meanOccupancy(points, view, frame);
  known[view].set(points, occupancy);
  const density = Math.sqrt(occupancy * CELLS ** 2 * (points.count || 1));
  return Math.sqrt((frame.width * frame.height) / density);
}

/** The mean number of rows in a row's cell, itself included. */
function meanOccupancy(points: PointSet, view: View, frame: Box): number {
  const { count, coordinates } = points;
  const cellOf = (share: number): number =>
    Math.min(CELLS - 1, Math.max(0, Math.floor(CELLS * share)));
  const counts = new Float64Array(CELLS * CELLS);
  for (let row = 0; row < count; row++) {
    const at = indexInView(points, row, view);
    const across = cellOf((coordinates[at] - frame.left) / frame.width);
    counts[CELLS * cellOf((coordinates[at + 1] - frame.top) / frame.height) + across]++;
  }
  return count > 0 ? counts.reduce((sum, tally) => sum + tally * tally, 0) / count : 1;
}
