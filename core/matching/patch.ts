/**
 * Square patches of a photo: sampling, zero-mean normalised cross-correlation (ZNCC) and affine
 * alignment.
 */
import { CholeskyDecomposition, Matrix } from "ml-matrix";
import { dot, normaliseInPlace } from "../geometry/vectors.ts";
import type { Image, Region } from "../image.ts";
import { applyMap, type LinearMap, type Point, scaleFactorOf } from "./linear-map.ts";

const MAX_ITERATIONS = 20;

/** Pixels. Alignment has converged at a smaller step. */
const MIN_STEP = 0.005;

/** The weight λ of the penalty λ ‖map − I‖² on the affine part. */
const REGULARISATION = 0.1;

/** A part of a photo at full resolution. */
export interface Crop {
  readonly image: Image;
  readonly region: Region;
}

/** A square sampling grid that extends `radius` samples to each side of its centre. */
export interface PatchFrame {
  readonly centre: Point;
  /** From grid offsets to pixel offsets. */
  readonly map: LinearMap;
  readonly radius: number;
}

/** Bilinear interpolation in a grey crop, with its border replicated. */
function greyAt({ image: { width, height, pixels }, region }: Crop, x: number, y: number): number {
  const u = Math.min(Math.max(x - region.left, 0), width - 1);
  const v = Math.min(Math.max(y - region.top, 0), height - 1);
  const [column, row] = [Math.floor(u), Math.floor(v)];
  const along = (start: number): number =>
    pixels[start + column] + (u - column) * (pixels[start + Math.ceil(u)] - pixels[start + column]);
  const upper = along(row * width);
  return upper + (v - row) * (along(Math.ceil(v) * width) - upper);
}

/** The samples by rows, box-filtered where one spans several pixels. */
export function samplePatch(crop: Crop, { centre, map, radius }: PatchFrame): Float64Array {
  const side = 2 * radius + 1;
  const supersampling = Math.max(1, Math.round(scaleFactorOf(map)));
  const patch = new Float64Array(side * side);
  for (let row = 0; row < side * supersampling; row++) {
    for (let column = 0; column < side * supersampling; column++) {
      const [dx, dy] = applyMap(
        map,
        (column + 0.5) / supersampling - side / 2,
        (row + 0.5) / supersampling - side / 2,
      );
      const at = Math.floor(row / supersampling) * side + Math.floor(column / supersampling);
      patch[at] += greyAt(crop, centre[0] + dx, centre[1] + dy) / supersampling ** 2;
    }
  }
  return patch;
}

/** In place, to zero mean and unit norm. The dot product of two such patches is their ZNCC. */
export function normalisePatch(patch: Float64Array): Float64Array {
  const mean = patch.reduce((sum, value) => sum + value, 0) / patch.length;
  for (let at = 0; at < patch.length; at++) patch[at] -= mean;
  return normaliseInPlace(patch) ? patch : patch.fill(0);
}

/** The ZNCC of a normalised square patch at each position in a larger one, by rows. */
export function correlations(patch: Float64Array, area: Float64Array): Float64Array {
  const [side, areaSide] = [Math.sqrt(patch.length), Math.sqrt(area.length)];
  const positions = areaSide - side + 1;
  return new Float64Array(positions * positions).map((_, position) => {
    const corner = Math.floor(position / positions) * areaSide + (position % positions);
    let [product, sum, squares] = [0, 0, 0];
    for (let row = 0; row < side; row++) {
      for (let column = 0; column < side; column++) {
        const value = area[corner + row * areaSide + column];
        product += value * patch[row * side + column];
        sum += value;
        squares += value * value;
      }
    }
    // The 1 avoids a division by zero in a textureless area.
    return product / Math.sqrt(1 + squares - (sum * sum) / patch.length);
  });
}

/**
 * Affine Lucas–Kanade alignment (IJCAI 1981) of a frame to a normalised patch, by Gauss–Newton.
 * Null if the normal equations are singular.
 */
export function alignPatch(patch: Float64Array, crop: Crop, start: PatchFrame): PatchFrame | null {
  let frame = start;
  for (let step = 0; step < MAX_ITERATIONS; step++) {
    const change = gaussNewtonStep(patch, crop, frame);
    if (!change) return null;
    const [dx, dy, ...affineChange] = change;
    const [a, b, c, d] = frame.map.map((entry, at) => entry + affineChange[at] / frame.radius);
    const centre: Point = [frame.centre[0] + dx, frame.centre[1] + dy];
    frame = { ...frame, centre, map: [a, b, c, d] };
    if (Math.hypot(dx, dy) < MIN_STEP) break;
  }
  return frame;
}

/** The translation, then the change of the linear map, in pixels at the frame's edge. */
function gaussNewtonStep(patch: Float64Array, crop: Crop, frame: PatchFrame): number[] | null {
  const { centre, map, radius } = frame;
  const side = 2 * radius + 1;
  const shifted = (dx: number, dy: number): Float64Array =>
    normalisePatch(samplePatch(crop, { ...frame, centre: [centre[0] + dx, centre[1] + dy] }));
  const difference = (ahead: Float64Array, behind: Float64Array): Float64Array =>
    ahead.map((value, at) => value - behind[at]);
  const gradients = [
    difference(shifted(0.5, 0), shifted(-0.5, 0)),
    difference(shifted(0, 0.5), shifted(0, -0.5)),
  ];
  const affineColumns = gradients.flatMap((gradient) => [
    gradient.map((derivative, at) => derivative * ((at % side) / radius - 1)),
    gradient.map((derivative, at) => derivative * (Math.floor(at / side) / radius - 1)),
  ]);
  const columns = [...gradients, ...affineColumns];
  const error = difference(patch, shifted(0, 0));
  const normal = new Matrix(columns.map((a) => columns.map((b) => dot(a, b))));
  const descent = columns.map((column) => dot(column, error));
  [1, 0, 0, 1].forEach((identity, entry) => {
    const at = 2 + entry;
    normal.set(at, at, normal.get(at, at) + REGULARISATION / radius ** 2);
    descent[at] -= (REGULARISATION / radius) * (map[entry] - identity);
  });
  const factors = new CholeskyDecomposition(normal);
  return factors.isPositiveDefinite()
    ? factors.solve(Matrix.columnVector(descent)).to1DArray()
    : null;
}
