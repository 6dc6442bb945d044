/** Markers as small arrays of pixels, drawn once and then stamped for every row that has them. */
import { LRUCache } from "lru-cache";
import { DIFFERS_HIGHLIGHT, MARKER_EDGE_COLOUR, shapeOf } from "../../core/project/palette.ts";

/** Bit flags for what a marker shows besides its label. */
export const LOCKED = 1;
export const SELECTED = 2;
export const FADED = 4;
export const DIFFERS = 8;

const FADED_OPACITY = 0.25;
const SELECTED_COLOUR = "#ffffff";

/** In device pixels. A smaller marker's edge fades, or it would muddy the few pixels of colour. */
const SOLID_EDGE_RADIUS = 2.8;

/** Of 255. A fainter pixel is not seen, and not worth stamping. */
const MIN_ALPHA = 12;

/** More than one pair needs at a time. Zooming makes new ones, so old ones have to go. */
const CACHE_SIZE = 4000;

export interface Look {
  readonly label: number;
  readonly colour: string;
  readonly flags: number;
}

export interface Sprite {
  /** Pixels from the middle one to the edge. */
  readonly reach: number;
  /** Those that are not transparent, packed as in an `ImageData`. */
  readonly pixels: Int32Array;
  /** Where each lies, from the middle one. */
  readonly right: Int32Array;
  readonly down: Int32Array;
}

const cache = new LRUCache<string, Sprite>({ max: CACHE_SIZE });

/** `radius` is in device pixels. */
export function spriteFor(look: Look, radius: number): Sprite {
  const key = [look.label, look.colour, look.flags, radius].join();
  const sprite = cache.get(key) ?? drawSprite(look, radius);
  cache.set(key, sprite);
  return sprite;
}

/** Pixels from the middle one to the edge. No flag reaches farther than `DIFFERS`. */
export function reachOf(flags: number, radius: number): number {
  return Math.ceil(radius * (flags & DIFFERS ? DIFFERS_HIGHLIGHT.radius + 0.3 : 1.5) + radius / 2);
}

function drawSprite({ label, colour, flags }: Look, radius: number): Sprite {
  const edge = radius / 4;
  const reach = reachOf(flags, radius);
  const side = 2 * reach + 1;
  const context = new OffscreenCanvas(side, side).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser gave no canvas to draw on.");
  const stroke = (style: string, width: number): void => {
    context.strokeStyle = style;
    context.lineWidth = width;
    context.stroke();
  };
  const fill = (style: string): void => {
    context.fillStyle = style;
    context.fill();
  };
  const circle = (size: number): void => {
    context.beginPath();
    context.arc(0, 0, size, 0, 2 * Math.PI);
  };

  context.translate(side / 2, side / 2);
  context.lineJoin = "round";
  for (const [x, y] of shapeOf(label)) context.lineTo(radius * x, radius * y);
  context.closePath();
  context.globalAlpha = Math.min(1, radius / SOLID_EDGE_RADIUS);
  stroke(MARKER_EDGE_COLOUR, (flags & SELECTED ? 5 : 2) * edge);
  context.globalAlpha = 1;
  if (flags & SELECTED) stroke(SELECTED_COLOUR, 3.6 * edge);
  fill(colour);
  if (flags & LOCKED) {
    circle(0.42 * radius);
    fill(MARKER_EDGE_COLOUR);
  }
  if (flags & DIFFERS) {
    circle(DIFFERS_HIGHLIGHT.radius * radius);
    stroke(MARKER_EDGE_COLOUR, 3 * edge);
    stroke(DIFFERS_HIGHLIGHT.colour, 1.8 * edge);
  }

  const { data } = context.getImageData(0, 0, side, side);
  if (flags & FADED) for (let at = 3; at < data.length; at += 4) data[at] *= FADED_OPACITY;
  const square = new Int32Array(data.buffer);
  const drawn = Int32Array.from(square.keys()).filter((at) => data[4 * at + 3] >= MIN_ALPHA);
  return {
    reach,
    pixels: drawn.map((at) => square[at]),
    right: drawn.map((at) => (at % side) - reach),
    down: drawn.map((at) => Math.floor(at / side) - reach),
  };
}
