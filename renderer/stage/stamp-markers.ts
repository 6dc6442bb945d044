/**
 * Draws markers straight into pixels. A canvas call for each would take several frames' time at
 * 20,000 matches, and WebGL is missing on many of the remote and virtual machines that serve us.
 */
import { OUTLIER } from "../../core/document/document.ts";
import { columnOf, type View } from "../../core/document/views.ts";
import type { Box, Projection } from "./projection.ts";
import type { Scene } from "./scene.ts";
import { SELECTED, spriteFor, type Sprite } from "./sprites.ts";

/** In CSS pixels. Between these, a marker's radius follows the room that each row has. */
const LEAST_RADIUS = 1.1;
const MOST_RADIUS = 4.2;
const RADIUS_PER_SPACING = 0.09;

/** Outliers are drawn this much smaller, so that the structures stand out. */
const OUTLIER_SHRINK = 0.8;

/** In CSS pixels. A few selected rows must be easy to find among any number of others. */
const FEW_SELECTED_RADIUS = 3.5;
const FEW_SELECTED = 200;

/** A marker is left out if its middle lies in the same cell, of this many radii, as another's. */
const CELL_RADII = 1.2;

export interface Surface {
  readonly image: ImageData;
  /** Device pixels for each CSS pixel. */
  readonly ratio: number;
}

export function stampMarkers(
  { image, ratio }: Surface,
  scene: Scene,
  view: View,
  {
    projection,
    frame,
    selectedCount,
  }: { projection: Projection; frame: Box; selectedCount: number },
): void {
  const { points, order, lookOfRow } = scene;
  const spacing = projection.scale * Math.sqrt((frame.width * frame.height) / (points.count || 1));
  const radius = Math.min(MOST_RADIUS, LEAST_RADIUS + RADIUS_PER_SPACING * spacing);
  const sprites = scene.looks.map((look) => {
    const least = look.flags & SELECTED && selectedCount <= FEW_SELECTED ? FEW_SELECTED_RADIUS : 0;
    const own = Math.max(least, look.label === OUTLIER ? OUTLIER_SHRINK * radius : radius);
    return spriteFor(look, Math.round(4 * ratio * own) / 4);
  });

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

  const target = new Uint32Array(image.data.buffer);
  const { coordinates, dimension } = points;
  const column = columnOf(points, view);
  for (const row of order) {
    const x = scale * coordinates[row * dimension + column];
    const y = scale * coordinates[row * dimension + column + 1];
    const [atX, atY] = [Math.floor(x + originX), Math.floor(y + originY)];
    if (atX < clip.left || atX >= clip.right || atY < clip.top || atY >= clip.bottom) continue;
    const place = (Math.floor(y / cell) - firstLine) * columns + Math.floor(x / cell) - firstColumn;
    if (taken[place]) continue;
    taken[place] = 1;
    stampUnder(target, image.width, clip, sprites[lookOfRow[row]], atX, atY);
  }
}

function stampUnder(
  target: Uint32Array,
  width: number,
  clip: { left: number; top: number; right: number; bottom: number },
  { reach, pixels }: Sprite,
  atX: number,
  atY: number,
): void {
  const left = Math.max(clip.left, atX - reach);
  const right = Math.min(clip.right, atX + reach + 1);
  const bottom = Math.min(clip.bottom, atY + reach + 1);
  for (let y = Math.max(clip.top, atY - reach); y < bottom; y++) {
    let from = (y - atY + reach) * (2 * reach + 1) + left - atX + reach;
    for (let to = y * width + left; to < y * width + right; to++, from++) {
      const upper = target[to];
      if (upper === 0) target[to] = pixels[from];
      else if (upper >>> 24 < 255 && pixels[from] !== 0) target[to] = over(upper, pixels[from]);
    }
  }
}

/** Porter and Duff's "over", on packed pixels whose colours are not multiplied by their alpha. */
function over(upper: number, lower: number): number {
  const through = ((lower >>> 24) * (255 - (upper >>> 24))) >>> 8;
  const alpha = (upper >>> 24) + through;
  const share = ((through << 8) / (alpha || 1)) | 0;
  const redBlue = (upper & 0xff00ff) * (256 - share) + (lower & 0xff00ff) * share;
  const green = (upper & 0xff00) * (256 - share) + (lower & 0xff00) * share;
  return (alpha << 24) | ((redBlue >>> 8) & 0xff00ff) | ((green >>> 8) & 0xff00);
}
