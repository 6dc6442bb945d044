/** A photo as another camera would see it. */
import type { Matrix3 } from "../../geometry/matrix3.ts";
import type { Image, Size } from "../../image.ts";
import type { BlindArea } from "../blind-area.ts";
import { principalAxes, slopeOf, type LinearMap } from "../linear-map.ts";

/** A grey photo at the size that views are made from. */
export interface Original {
  readonly image: Image;
  readonly blind: BlindArea;
}

export interface View extends Size {
  /** The homography from the view's pixels to the original's. Its depth is positive in front. */
  readonly toOriginal: Matrix3;
}

/** Pixels a side of the blocks in which one filter serves. */
const BLOCK = 16;

/** σ of the blur against aliasing, in pixels of the view. Morel and Yu take 0.8. */
const VIEW_SIGMA = 0.6;

/** The filter reaches this many σ, with at most this many taps to either side. */
const [REACH_SIGMAS, MOST_TAPS] = [2, 12];

/** Pixels between taps. Bilinear sampling fills so small a gap. */
const TAP_STEP = 1.7;

/** What lies outside the original, or is blind there, is blind in the view. */
export function renderView({ image, blind }: Original, view: View): Original {
  const { width, height, toOriginal: h } = view;
  const [pixels, hidden] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const evenTaps = h[6] === 0 && h[7] === 0 ? tapsFor(slopeOf(h, [0, 0])) : null;
  for (let top = 0; top < height; top += BLOCK) {
    for (let left = 0; left < width; left += BLOCK) {
      const taps = evenTaps ?? tapsFor(slopeOf(h, [left + BLOCK / 2, top + BLOCK / 2]));
      for (let row = top; row < Math.min(top + BLOCK, height); row++) {
        for (let column = left; column < Math.min(left + BLOCK, width); column++) {
          const depth = h[6] * column + h[7] * row + h[8];
          const x = (h[0] * column + h[1] * row + h[2]) / depth;
          const y = (h[3] * column + h[4] * row + h[5]) / depth;
          const isInside =
            depth > 0 && x > -0.5 && y > -0.5 && x < image.width - 0.5 && y < image.height - 0.5;
          const at = row * width + column;
          pixels[at] = filtered(image, x, y, isInside ? taps : ONE_TAP) + 0.5;
          hidden[at] = isInside
            ? (blind?.pixels[Math.round(y) * image.width + Math.round(x)] ?? 0)
            : 1;
        }
      }
    }
  }
  const shape = { width, height, channels: 1 } as const;
  return { image: { ...shape, pixels }, blind: { ...shape, pixels: hidden } };
}

const ONE_TAP = Float64Array.of(0, 0, 1);

/** `dx, dy, weight` of a Gaussian over the ellipse of the original that a pixel of the view covers. */
function tapsFor(slope: LinearMap): Float64Array {
  const { most, least, angle } = principalAxes(slope);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const across = tapsAlong(least);
  const taps: number[] = [];
  for (const [u, uWeight] of tapsAlong(most)) {
    for (const [v, vWeight] of across) {
      taps.push(u * cos - v * sin, u * sin + v * cos, uWeight * vWeight);
    }
  }
  return Float64Array.from(taps);
}

function tapsAlong(shrink: number): [offset: number, weight: number][] {
  const sigma = VIEW_SIGMA * Math.sqrt(shrink ** 2 - 1);
  const reach = REACH_SIGMAS * sigma;
  if (!(reach > TAP_STEP / 2 && reach < Infinity)) return [[0, 1]];
  const count = Math.min(Math.ceil(reach / TAP_STEP), MOST_TAPS);
  const offsets = Array.from({ length: 2 * count + 1 }, (_, k) => ((k - count) * reach) / count);
  const weights = offsets.map((offset) => Math.exp(-0.5 * (offset / sigma) ** 2));
  const sum = weights.reduce((a, b) => a + b);
  return offsets.map((offset, k) => [offset, weights[k] / sum]);
}

/** The edge's pixels go on outwards, so that it gives no contrast. */
function filtered(
  { width, height, pixels }: Image,
  x: number,
  y: number,
  taps: Float64Array,
): number {
  const right = width - 1.001;
  const bottom = height - 1.001;
  let sum = 0;
  for (let tap = 0; tap < taps.length; tap += 3) {
    let u = x + taps[tap];
    let v = y + taps[tap + 1];
    u = u > right ? right : u > 0 ? u : 0;
    v = v > bottom ? bottom : v > 0 ? v : 0;
    const at = (v | 0) * width + (u | 0);
    u -= u | 0;
    const upper = pixels[at] + u * (pixels[at + 1] - pixels[at]);
    const lower = pixels[at + width] + u * (pixels[at + width + 1] - pixels[at + width]);
    sum += taps[tap + 2] * (upper + (v - (v | 0)) * (lower - upper));
  }
  return sum;
}
