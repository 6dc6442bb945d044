/**
 * Draws markers straight into pixels. A canvas call for each would take several frames' time at
 * 20,000 matches, and many remote and virtual machines have no WebGL.
 */
import { indexInView, type View } from "../../core/geometry/views.ts";
import { OUTLIER } from "../../core/project/document.ts";
import { markerRadiusIn, MAX_RADIUS, type Place, Thinning } from "./crowding.ts";
import type { Scene } from "./scene.ts";
import { DIFFERS, reachOf, SELECTED, spriteFor, type Sprite } from "./sprites.ts";

/** In CSS pixels. Rows of no structure stay smaller, so that the structures stand out. */
const MAX_OUTLIER_RADIUS = 3.2;

/** In CSS pixels. A few selected rows must be easy to find among any number of others. */
const FEW_SELECTED_RADIUS = 3.5;
const FEW_SELECTED = 40;

/** A marker is left out if its middle lies in the same cell, of this many radii, as another's. */
const CELL_RADII = 1.6;

/** Of 255. What lies under such a pixel is not seen. */
const NEARLY_OPAQUE = 240;

export interface Surface {
  readonly image: ImageData;
  /** Device pixels for each CSS pixel. */
  readonly ratio: number;
}

/** Given the rows that were `restyled` since it drew this view, it draws only around them again. */
export function stampMarkers(
  { image, ratio }: Surface,
  scene: Scene,
  view: View,
  place: Place,
  restyled: Int32Array | null = null,
): void {
  const { points, order, lookOfRow } = scene;
  const radius = markerRadiusIn(points, view, place);
  const thinning = Thinning.of(scene, view, place);
  const sprites = scene.looks.map((look) => {
    const least = look.flags & SELECTED && order.length <= FEW_SELECTED ? FEW_SELECTED_RADIUS : 0;
    const own = look.label <= OUTLIER ? Math.min(radius, MAX_OUTLIER_RADIUS) : radius;
    return spriteFor(look, Math.round(4 * ratio * Math.max(least, own)) / 4);
  });

  const { projection } = place;
  const { pane, origin } = projection;
  const clip = {
    left: Math.round(pane.left * ratio),
    top: Math.round(pane.top * ratio),
    right: Math.min(image.width, Math.round((pane.left + pane.width) * ratio)),
    bottom: Math.min(image.height, Math.round((pane.top + pane.height) * ratio)),
  };
  const [scale, originX, originY] = [projection.scale, origin.x, origin.y].map((v) => v * ratio);

  // The cells move with the photo, so that panning does not change which markers are left out.
  const cell = CELL_RADII * radius * ratio;
  const [firstColumn, firstLine] = [clip.left - originX, clip.top - originY].map((start) =>
    Math.floor(start / cell),
  );
  const columns = Math.ceil((clip.right - clip.left) / cell) + 1;
  const taken = new Uint8Array(columns * (Math.ceil((clip.bottom - clip.top) / cell) + 1));

  const { coordinates } = points;
  // A row that takes or leaves a cell shows or hides another in it, whose marker reaches out of it.
  const margin =
    Math.ceil(cell + ratio * (thinning?.cell ?? 0)) + reachOf(DIFFERS, ratio * MAX_RADIUS) + 1;
  const pixelOf = (row: number, axis: number): number =>
    Math.floor(
      scale * coordinates[indexInView(points, row, view) + axis] + (axis ? originY : originX),
    );
  const dirty = restyled ? widened(boundsOf(restyled, pixelOf), margin, clip) : clip;
  const { left, top, right, bottom } = widened(dirty, margin, clip);
  if (dirty.left >= dirty.right || dirty.top >= dirty.bottom) return;

  const target = { pixels: new Int32Array(image.data.buffer), width: image.width, ...dirty };
  for (let y = dirty.top; restyled && y < dirty.bottom; y++) {
    target.pixels.fill(0, y * image.width + dirty.left, y * image.width + dirty.right);
  }
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const index = indexInView(points, row, view);
    const x = scale * coordinates[index];
    const y = scale * coordinates[index + 1];
    const atX = Math.floor(x + originX);
    const atY = Math.floor(y + originY);
    if (!(atX >= left && atX < right && atY >= top && atY < bottom)) continue;
    if (thinning && !thinning.admits(lookOfRow[row], x / ratio, y / ratio)) continue;
    const cellIndex =
      (Math.floor(y / cell) - firstLine) * columns + Math.floor(x / cell) - firstColumn;
    if (taken[cellIndex | 0]) continue;
    taken[cellIndex | 0] = 1;
    stampUnder(target, sprites[lookOfRow[row]], atX | 0, atY | 0);
  }
}

/** In device pixels, without those at `right` and `bottom`. */
interface Area {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

function boundsOf(rows: Int32Array, pixelOf: (row: number, axis: number) => number): Area {
  const bounds = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const row of rows) {
    if (Number.isNaN(pixelOf(row, 0))) continue;
    bounds.left = Math.min(bounds.left, pixelOf(row, 0));
    bounds.top = Math.min(bounds.top, pixelOf(row, 1));
    bounds.right = Math.max(bounds.right, pixelOf(row, 0) + 1);
    bounds.bottom = Math.max(bounds.bottom, pixelOf(row, 1) + 1);
  }
  return bounds;
}

function widened(area: Area, margin: number, within: Area): Area {
  return {
    left: Math.max(within.left, area.left - margin),
    top: Math.max(within.top, area.top - margin),
    right: Math.min(within.right, area.right + margin),
    bottom: Math.min(within.bottom, area.bottom + margin),
  };
}

/** An image's packed pixels, and the part of it that may be drawn on. */
interface Target extends Area {
  readonly pixels: Int32Array;
  readonly width: number;
}

function stampUnder(target: Target, sprite: Sprite, atX: number, atY: number): void {
  const { pixels, width, left, top, right, bottom } = target;
  const { reach, pixels: source, right: across, down } = sprite;
  const isCut =
    atX - reach < left || atX + reach >= right || atY - reach < top || atY + reach >= bottom;
  for (let from = 0; from < source.length; from++) {
    const x = atX + across[from];
    const y = atY + down[from];
    if (isCut && (x < left || x >= right || y < top || y >= bottom)) continue;
    const to = y * width + x;
    const upper = pixels[to];
    if (upper === 0) pixels[to] = source[from];
    else if (upper >>> 24 < NEARLY_OPAQUE) pixels[to] = over(upper, source[from]);
  }
}

/** Porter and Duff's "over", on packed pixels with straight alpha. */
function over(upper: number, lower: number): number {
  const through = ((lower >>> 24) * (255 - (upper >>> 24))) >>> 8;
  const alpha = (upper >>> 24) + through;
  const share = ((through << 8) / (alpha || 1)) | 0;
  const redBlue = Math.imul(upper & 0xff00ff, 256 - share) + Math.imul(lower & 0xff00ff, share);
  const green = (upper & 0xff00) * (256 - share) + (lower & 0xff00) * share;
  return (alpha << 24) | ((redBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00);
}
