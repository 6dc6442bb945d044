/**
 * View synthesis as in ASIFT (Morel and Yu, SIAM J. Imaging Sci. 2009): which views to simulate,
 * and how to render one without aliasing.
 */
import type { Matrix3 } from "../../geometry/matrix3.ts";
import type { Image, Size } from "../../image.ts";
import type { IgnoreMask } from "../detector.ts";
import {
  affineMap,
  applyMap,
  invertMap,
  jacobianOf,
  type LinearMap,
  multiplyMaps,
  type Point,
  principalAxes,
  rotationMap,
} from "../linear-map.ts";

/** A grey photo at the resolution from which views are rendered. */
export interface SourceImage {
  readonly image: Image;
  readonly ignoreMask: IgnoreMask;
}

export interface View extends Size {
  /**
   * The homography from the view's pixels to the source's. Its w is positive for visible points.
   */
  readonly toSource: Matrix3;
}

/** Pixels. A perspective view uses one filter for each block of this side. */
const BLOCK = 16;

/** σ of the anti-aliasing blur, in pixels of the view. Morel and Yu use 0.8. */
const VIEW_SIGMA = 0.6;

/** The filter's radius in σ, and its most taps to either side. */
const [RADIUS_SIGMAS, MAX_TAPS] = [2, 12];

/** Pixels between taps. Bilinear interpolation covers a gap this small. */
const TAP_STEP = 1.7;

/** Pixels that map outside the source, or into its ignore mask, are masked in the view. */
export function renderView({ image, ignoreMask }: SourceImage, view: View): SourceImage {
  const { width, height, toSource: h } = view;
  const [pixels, masked] = [new Uint8Array(width * height), new Uint8Array(width * height)];
  const affineTaps = h[6] === 0 && h[7] === 0 ? tapsFor(jacobianOf(h, [0, 0])) : null;
  for (let top = 0; top < height; top += BLOCK) {
    for (let left = 0; left < width; left += BLOCK) {
      const taps = affineTaps ?? tapsFor(jacobianOf(h, [left + BLOCK / 2, top + BLOCK / 2]));
      for (let row = top; row < Math.min(top + BLOCK, height); row++) {
        for (let column = left; column < Math.min(left + BLOCK, width); column++) {
          const w = h[6] * column + h[7] * row + h[8];
          const x = (h[0] * column + h[1] * row + h[2]) / w;
          const y = (h[3] * column + h[4] * row + h[5]) / w;
          const isInside =
            w > 0 && x > -0.5 && y > -0.5 && x < image.width - 0.5 && y < image.height - 0.5;
          const at = row * width + column;
          pixels[at] = filtered(image, x, y, isInside ? taps : ONE_TAP) + 0.5;
          masked[at] = isInside
            ? (ignoreMask?.pixels[Math.round(y) * image.width + Math.round(x)] ?? 0)
            : 1;
        }
      }
    }
  }
  const shape = { width, height, channels: 1 } as const;
  return { image: { ...shape, pixels }, ignoreMask: { ...shape, pixels: masked } };
}

const ONE_TAP = Float64Array.of(0, 0, 1);

/**
 * `dx, dy, weight` of an elliptical Gaussian over the footprint of a view's pixel in the source.
 */
function tapsFor(jacobian: LinearMap): Float64Array {
  const { major, minor, angle } = principalAxes(jacobian);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const across = tapsAlong(minor);
  const taps: number[] = [];
  for (const [u, uWeight] of tapsAlong(major)) {
    for (const [v, vWeight] of across) {
      taps.push(u * cos - v * sin, u * sin + v * cos, uWeight * vWeight);
    }
  }
  return Float64Array.from(taps);
}

function tapsAlong(downscale: number): [offset: number, weight: number][] {
  const sigma = VIEW_SIGMA * Math.sqrt(downscale ** 2 - 1);
  const radius = RADIUS_SIGMAS * sigma;
  if (!(radius > TAP_STEP / 2 && radius < Infinity)) return [[0, 1]];
  const count = Math.min(Math.ceil(radius / TAP_STEP), MAX_TAPS);
  const offsets = Array.from({ length: 2 * count + 1 }, (_, k) => ((k - count) * radius) / count);
  const weights = offsets.map((offset) => Math.exp(-0.5 * (offset / sigma) ** 2));
  const sum = weights.reduce((a, b) => a + b);
  return offsets.map((offset, k) => [offset, weights[k] / sum]);
}

/** The border is replicated, so that it creates no edge. */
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

/** Views compressed by the factor `tilt`, along directions spread evenly over 180°. */
export interface TiltLevel {
  readonly tilt: number;
  readonly directions: number;
}

/**
 * The views added at each step. SIFT itself tolerates a tilt of about 1.8, so few are needed. The
 * first two levels follow Rodríguez, Delon and Morel, "Covering the space of tilts", SIAM J.
 * Imaging Sci. 2018.
 */
export const TILT_STEPS: readonly (readonly TiltLevel[])[] = [
  [
    { tilt: 1, directions: 1 },
    { tilt: 2.9, directions: 8 },
  ],
  [{ tilt: 6.2, directions: 16 }],
];

export function viewsOf({ width, height }: Size, { tilt, directions }: TiltLevel): View[] {
  const corners = [0, width - 1].flatMap((x) => [0, height - 1].map((y): Point => [x, y]));
  return Array.from({ length: directions }, (_, k) =>
    viewAround(
      corners,
      multiplyMaps([1 / tilt, 0, 0, 1], rotationMap((-Math.PI * k) / directions)),
    ),
  );
}

/**
 * The view that `map` gives of these source points. Keypoints are rotation-invariant, so the view
 * is rotated to minimise its empty margin.
 */
export function viewAround(points: readonly Point[], map: LinearMap): View {
  const [alongX, alongY] = [applyMap(map, 1, 0), applyMap(map, 0, 1)].map(([x, y]) =>
    boxAround(points, multiplyMaps(rotationMap(-Math.atan2(y, x)), map)),
  );
  return alongX.width * alongX.height <= alongY.width * alongY.height ? alongX : alongY;
}

function boxAround(points: readonly Point[], map: LinearMap): View {
  const [[left, width], [top, height]] = [0, 1].map((axis) => {
    const values = points.map((point) => applyMap(map, ...point)[axis]);
    const least = Math.min(...values);
    return [least, Math.round(Math.max(...values) - least) + 1];
  });
  const back = invertMap(map);
  return { width, height, toSource: affineMap(back, [-left, -top], [0, 0]) };
}
