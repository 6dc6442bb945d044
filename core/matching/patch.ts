/** Small squares of a photo: cutting them out, comparing them and aligning them. */
import { factorInPlace, solveInPlace } from "../geometry/cholesky.ts";
import { dot, normaliseInPlace } from "../geometry/vectors.ts";
import type { Image, Region } from "../image.ts";
import { mapStep, zoomOf, type LinearMap, type Point } from "./linear-map.ts";

const MOST_STEPS = 20;

/** Alignment has settled when a step moves the patch by less than this many pixels. */
const SETTLED_STEP = 0.005;

/** The squared difference that is charged for a squared change of a frame's map, to keep it steady. */
const STIFFNESS = 0.1;

/** A part of a photo at full resolution. */
export interface Crop {
  readonly image: Image;
  readonly region: Region;
}

/** A square grid of samples, `radius` steps to each side of a point of the photo. */
export interface Frame {
  readonly centre: Point;
  /** Takes a step of the grid to a step in the photo. */
  readonly map: LinearMap;
  readonly radius: number;
}

/** Bilinear, in a grey crop. Beyond the crop its border goes on. */
function greyAt({ image: { width, height, pixels }, region }: Crop, x: number, y: number): number {
  const u = Math.min(Math.max(x - region.left, 0), width - 1);
  const v = Math.min(Math.max(y - region.top, 0), height - 1);
  const [column, row] = [Math.floor(u), Math.floor(v)];
  const along = (start: number): number =>
    pixels[start + column] + (u - column) * (pixels[start + Math.ceil(u)] - pixels[start + column]);
  const upper = along(row * width);
  return upper + (v - row) * (along(Math.ceil(v) * width) - upper);
}

/** The samples by rows. One that spans several pixels is their mean. */
export function cutPatch(crop: Crop, { centre, map, radius }: Frame): Float64Array {
  const side = 2 * radius + 1;
  const parts = Math.max(1, Math.round(zoomOf(map)));
  const patch = new Float64Array(side * side);
  for (let row = 0; row < side * parts; row++) {
    for (let column = 0; column < side * parts; column++) {
      const [dx, dy] = mapStep(
        map,
        (column + 0.5) / parts - side / 2,
        (row + 0.5) / parts - side / 2,
      );
      const at = Math.floor(row / parts) * side + Math.floor(column / parts);
      patch[at] += greyAt(crop, centre[0] + dx, centre[1] + dy) / parts ** 2;
    }
  }
  return patch;
}

/** In place, to a mean of 0 and a length of 1. The dot product of two is then their correlation. */
export function standardise(patch: Float64Array): Float64Array {
  const mean = patch.reduce((sum, value) => sum + value, 0) / patch.length;
  for (let at = 0; at < patch.length; at++) patch[at] -= mean;
  return normaliseInPlace(patch) ? patch : patch.fill(0);
}

/** The correlation of a standardised square patch with each place in a larger one, by rows. */
export function correlations(patch: Float64Array, area: Float64Array): Float64Array {
  const [side, areaSide] = [Math.sqrt(patch.length), Math.sqrt(area.length)];
  const places = areaSide - side + 1;
  return new Float64Array(places * places).map((_, place) => {
    const corner = Math.floor(place / places) * areaSide + (place % places);
    let [product, sum, squares] = [0, 0, 0];
    for (let row = 0; row < side; row++) {
      for (let column = 0; column < side; column++) {
        const value = area[corner + row * areaSide + column];
        product += value * patch[row * side + column];
        sum += value;
        squares += value * value;
      }
    }
    // The 1 keeps a flat place from dividing by zero.
    return product / Math.sqrt(1 + squares - (sum * sum) / patch.length);
  });
}

/**
 * Moves and skews a frame until it shows a standardised patch, by Gauss and Newton's method
 * (Lucas and Kanade, IJCAI 1981). Null if the patch does not determine a place.
 */
export function align(patch: Float64Array, crop: Crop, start: Frame): Frame | null {
  let frame = start;
  for (let step = 0; step < MOST_STEPS; step++) {
    const change = alignmentStep(patch, crop, frame);
    if (!change) return null;
    const [dx, dy, ...skew] = change;
    const [a, b, c, d] = frame.map.map((entry, at) => entry + skew[at] / frame.radius);
    const centre: Point = [frame.centre[0] + dx, frame.centre[1] + dy];
    frame = { ...frame, centre, map: [a, b, c, d] };
    if (Math.hypot(dx, dy) < SETTLED_STEP) break;
  }
  return frame;
}

/** The shift of the centre, then the change of the map in pixels at the frame's edge. */
function alignmentStep(patch: Float64Array, crop: Crop, frame: Frame): number[] | null {
  const { centre, map, radius } = frame;
  const side = 2 * radius + 1;
  const shifted = (dx: number, dy: number): Float64Array =>
    standardise(cutPatch(crop, { ...frame, centre: [centre[0] + dx, centre[1] + dy] }));
  const slopes = (ahead: Float64Array, behind: Float64Array): Float64Array =>
    ahead.map((value, at) => value - behind[at]);
  const gradients = [
    slopes(shifted(0.5, 0), shifted(-0.5, 0)),
    slopes(shifted(0, 0.5), shifted(0, -0.5)),
  ];
  const skews = gradients.flatMap((gradient) => [
    gradient.map((slope, at) => slope * ((at % side) / radius - 1)),
    gradient.map((slope, at) => slope * (Math.floor(at / side) / radius - 1)),
  ]);
  const columns = [...gradients, ...skews];
  const error = slopes(patch, shifted(0, 0));
  const normal = columns.flatMap((a) => columns.map((b) => dot(a, b)));
  const change = columns.map((column) => dot(column, error));
  [1, 0, 0, 1].forEach((unskewed, entry) => {
    normal[(2 + entry) * (columns.length + 1)] += STIFFNESS / radius ** 2;
    change[2 + entry] -= (STIFFNESS / radius) * (map[entry] - unskewed);
  });
  if (!factorInPlace(normal, columns.length)) return null;
  solveInPlace(normal, columns.length, change);
  return change;
}
