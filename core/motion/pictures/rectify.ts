/**
 * Uncalibrated stereo rectification: two homographies, from F alone, that put each match on one
 * row. As in Loop and Zhang (CVPR 1999), it minimises the projective distortion, and then preserves
 * shape at the photos' centres.
 */
import { type Matrix3, transpose } from "../../geometry/matrix3.ts";
import { epipoles } from "../../geometry/two-view.ts";
import type { Size } from "../../image.ts";
import {
  dot,
  plus,
  product,
  scaled,
  tangentsOf,
  times,
  type Vector,
} from "../../geometry/rotation.ts";
import {
  boxAround,
  cornersOf,
  downscaleFor,
  framing,
  type Picture,
  scaledSize,
} from "./picture.ts";

/** The number of epipolar lines, over 180°, that are tried as the line to send to infinity. */
const TRIED_LINES = 1440;
/** The largest ratio of a homography's w between two corners. Areas differ by its cube. */
const MAX_PERSPECTIVE = 6;

/** The last two rows of one view's homography: the rectified y is (v · x) / (w · x). */
interface Pencil {
  readonly v: Vector;
  readonly w: Vector;
}

/** The two pictures, of one size, or why there are none, to follow a colon. */
export function rectify(f: Matrix3, photos: readonly [Size, Size]): [Picture, Picture] | string {
  const inside = epipoles(f).findIndex(([x, y, w], view) => isIn(photos[view], x / w, y / w));
  if (inside >= 0) return forwardMotion(`lies inside photo ${inside + 1}`);

  // Normalised coordinates: the origin at each photo's centre, and its half diagonal as the unit.
  const frames = photos.map(frameOf);
  const centred = product(transpose(frames[1].toPixels), f, frames[0].toPixels);
  const corners = photos.map((photo, view) =>
    cornersOf(photo).map((it) => times(frames[view].fromPixels, it)),
  );
  const [a, b] = tangentsOf(epipoles(centred)[0]);
  const best = Array.from({ length: TRIED_LINES }, (_, step) => {
    const angle = (Math.PI * step) / TRIED_LINES;
    const w = plus(scaled(a, Math.cos(angle)), b, Math.sin(angle));
    const v = plus(scaled(b, Math.cos(angle)), a, -Math.sin(angle));
    // F is w₂ v₁ᵀ − v₂ w₁ᵀ.
    const pencils = [
      { v, w },
      { v: scaled(times(centred, w), -1), w: times(centred, v) },
    ];
    const perspectives = pencils.map((pencil, view) => perspectiveOf(pencil, corners[view]));
    return { pencils, worst: Math.max(...perspectives), both: perspectives[0] * perspectives[1] };
  }).reduce((lowest, one) => (one.both < lowest.both ? one : lowest));
  if (best.worst > MAX_PERSPECTIVE) return forwardMotion("lies too near the edge of a photo");

  const gradients = best.pencils.map(gradientOf);
  const sizes = gradients.map(
    (gradient, view) => Math.hypot(...gradient) / frames[view].toPixels[0],
  );
  // The sign that keeps the first photo upright, and the scale that keeps the photos' resolution.
  const scale = (Math.sign(gradients[0][1]) || 1) / Math.sqrt(sizes[0] * sizes[1]);
  const matrices = best.pencils.map(({ v, w }, view) => {
    const [dx, dy] = gradients[view].map((gradient) => scale * gradient);
    const rows = [dy, -dx, 0, ...scaled(v, scale / w[2]), ...scaled(w, 1 / w[2])];
    return product(rows, frames[view].fromPixels);
  });
  return framed(matrices, photos);
}

function framed(matrices: number[][], photos: readonly [Size, Size]): [Picture, Picture] {
  const boxes = matrices.map((matrix, view) => boxAround(matrix, cornersOf(photos[view])));
  const top = Math.min(...boxes.map((box) => box.top));
  const size = {
    width: Math.max(...boxes.map(({ left, right }) => right - left)),
    height: Math.max(...boxes.map(({ bottom }) => bottom)) - top,
  };
  const scale = Math.max(...photos.map((photo) => downscaleFor(size, photo)));
  const picture = (view: 0 | 1): Picture => ({
    view,
    matrix: product(framing({ left: boxes[view].left, top }, scale), matrices[view]),
    ...scaledSize(size, scale),
  });
  return [picture(0), picture(1)];
}

function forwardMotion(where: string): string {
  return (
    `an epipole ${where}, because the camera moved mostly forward or back. ` +
    "No homography can rectify such a pair: it needs photos from side by side."
  );
}

function isIn({ width, height }: Size, x: number, y: number): boolean {
  return x >= 0 && y >= 0 && x < width && y < height;
}

function frameOf({ width, height }: Size): { toPixels: number[]; fromPixels: number[] } {
  const [radius, x, y] = [Math.hypot(width, height) / 2, (width - 1) / 2, (height - 1) / 2];
  return {
    toPixels: [radius, 0, x, 0, radius, y, 0, 0, 1],
    fromPixels: framing({ left: x, top: y }, 1 / radius),
  };
}

/** Infinite if the line that goes to infinity crosses the photo. */
function perspectiveOf({ w }: Pencil, corners: readonly Vector[]): number {
  const divisors = corners.map((corner) => dot(w, corner) / w[2]);
  const lowest = Math.min(...divisors);
  return lowest > 0 ? Math.max(...divisors) / lowest : Infinity;
}

/** The gradient of y at the centre. */
function gradientOf({ v, w }: Pencil): number[] {
  return [0, 1].map((axis) => (v[axis] * w[2] - v[2] * w[axis]) / w[2] ** 2);
}
