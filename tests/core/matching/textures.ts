/** Images with detail at every scale, defined between pixels too, so that any view of one is exact. */
import { detectFeatures } from "../../../core/matching/detect.ts";
import type { Matches } from "../../../core/matching/matches.ts";
import { DEFAULT_MATCH_SETTINGS, type MatchSettings } from "../../../core/matching/settings.ts";
import { invertHomography, transfer } from "../../../core/geometry/two-view.ts";
import type { Image } from "../../../core/image.ts";
import { pointsToRows } from "../../../core/points.ts";
import { Random } from "../../../core/random.ts";

export type Shade = (x: number, y: number) => number;

const PERIOD = 256;
const GRAINS = [3.1, 6.7, 14.3, 31];

export const settings = (changes: Partial<MatchSettings> = {}) => ({
  ...DEFAULT_MATCH_SETTINGS,
  ...changes,
});

export const detect = (image: Image, changes?: Partial<MatchSettings>) =>
  detectFeatures(image, image, settings(changes));

/** Smooth noise of several grains. */
export function texture(seed: number): Shade {
  const random = new Random(seed);
  const knots = new Float32Array(PERIOD * PERIOD).map(() => random.between(-42, 42));
  const knot = (column: number, row: number) => knots[(row & 255) * PERIOD + (column & 255)];
  const ease = (from: number, to: number, t: number) => from + (to - from) * t * t * (3 - 2 * t);
  const noise = (x: number, y: number) => {
    const [column, row] = [Math.floor(x), Math.floor(y)];
    const along = (at: number) => ease(knot(column, at), knot(column + 1, at), x - column);
    return ease(along(row), along(row + 1), y - row);
  };
  return (x, y) =>
    GRAINS.reduce((sum, grain) => sum + noise(x / grain + 9 * grain, y / grain), 128);
}

/** The same surface in a view to which `homography` leads. */
export function warped(shade: Shade, homography: number[]): Shade {
  const inverse = invertHomography(homography);
  return (x, y) => shade(...transfer(inverse, x, y));
}

export function paint(shade: Shade, width = 320, height = 240): Image {
  const greys = new Uint8ClampedArray(width * height);
  for (let at = 0; at < greys.length; at++) greys[at] = shade(at % width, Math.floor(at / width));
  return { width, height, channels: 1, pixels: new Uint8Array(greys.buffer) };
}

/** A turn by `degrees` and a zoom, both about the middle of a default image. */
export function turn(degrees: number, zoom = 1) {
  const [cos, sin] = [Math.cos, Math.sin].map((of) => zoom * of((degrees * Math.PI) / 180));
  return [cos, -sin, 160 - 160 * cos + 120 * sin, sin, cos, 120 - 160 * sin - 120 * cos, 0, 0, 1];
}

/** How far each match's second point is from where the homography takes its first: `dx, dy`. */
export function misses({ points }: Pick<Matches, "points">, homography: number[]) {
  return pointsToRows(points).map(([x1, y1, x2, y2]) => {
    const [x, y] = transfer(homography, x1, y1);
    return [x2 - x, y2 - y];
  });
}

export const within = (pixels: number, offsets: number[][]) =>
  offsets.filter((offset) => Math.hypot(...offset) < pixels);
