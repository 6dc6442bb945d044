/**
 * A structure's mapping from one photo to the other: a homography, plus local affine offsets for an
 * object. All coordinates are in cells.
 */
import { type FittedModel, hasParallax } from "../../geometry/fitted-model.ts";
import { multiply, transpose } from "../../geometry/matrix3.ts";
import type { ModelName } from "../../geometry/model-name.ts";
import { affine } from "../../geometry/homography.ts";
import { invertHomography, transfer } from "../../geometry/two-view.ts";
import type { View } from "../../geometry/views.ts";
import { nearestNeighbours } from "../../kernels/neighbour-kernel.ts";
import { pointSet } from "../../points.ts";
import type { MaskScene } from "../mask.ts";
import { cellAt, OFF_PHOTO, type Segmentation, toCells } from "../photo/segmentation.ts";

/** A structure's anchors: one of its matches in each superpixel that has any. */
export interface Anchors {
  readonly superpixels: number[];
  /** For each anchor, x and y in this photo and then in the other. */
  readonly matches: number[];
}

/** The anchors of each structure. A match with an end outside its photo is skipped. */
export function anchorsOf(
  scene: MaskScene,
  segmentations: readonly Segmentation[],
  view: View,
): Anchors[] {
  const { coordinates } = scene.points;
  const [segmentation, other] = [segmentations[view], segmentations[1 - view]];
  const [here, there] = [segmentation, other].map(toCells);
  const found = new Map(
    scene.structures.map(({ label }) => [label, new Map<number, number[]>()] as const),
  );
  scene.labels.forEach((label, row) => {
    const x = here[0] * coordinates[4 * row + 2 * view] + here[2];
    const y = here[4] * coordinates[4 * row + 2 * view + 1] + here[5];
    const u = there[0] * coordinates[4 * row + 2 - 2 * view] + there[2];
    const v = there[4] * coordinates[4 * row + 3 - 2 * view] + there[5];
    const cell = cellAt(segmentation, x, y);
    if (cell === OFF_PHOTO || cellAt(other, u, v) === OFF_PHOTO) return;
    const [known, s] = [found.get(label), segmentation.superpixels.superpixelOfCell[cell]];
    if (known && !known.has(s)) known.set(s, [x, y, u, v]);
  });
  return [...found.values()].map((known) => ({
    superpixels: [...known.keys()],
    matches: [...known.values()].flat(),
  }));
}

/** A local affine warp is the position u, v, and the Jacobian du/dx, du/dy, dv/dx, dv/dy. */
export const WARP_SIZE = 6;

export const NO_ANCHOR = -1;

export interface WarpModel {
  readonly anchors: Anchors;
  /** Its last row is positive on the structure's side of the horizon. */
  readonly homography: readonly number[];
  /** Whether the homography is the structure's model, and not just an affine approximation. */
  readonly isPlanar: boolean;
  /** For an object: each anchor's local warp, less the homography's. */
  readonly offsets: Float64Array | null;
  /** Maps a point to its epipolar line in the other photo. Null if F is degenerate. */
  readonly fundamental: readonly number[] | null;
  /** The noise scale of its matches. */
  readonly scale: number;
}

/** Needs at least one anchor. */
export function warpModelOf(
  model: ModelName,
  fitted: FittedModel | null,
  anchors: Anchors,
  segmentations: readonly Segmentation[],
  view: View,
): WarpModel {
  const [first, second] = segmentations.map(toCells);
  const between = (left: number[], matrix: readonly number[]): number[] =>
    multiply(left, multiply(matrix, invertHomography(first)));
  const planar = fitted && homographyOf(model, fitted);
  const forward = planar && between(second, planar);
  const h = forward ? (view === 0 ? forward : invertHomography(forward)) : fitAffine(anchors);
  const sign = h[6] * anchors.matches[0] + h[7] * anchors.matches[1] + h[8] < 0 ? -1 : 1;
  const f =
    fitted && !planar && !fitted.degeneracy
      ? between(transpose(invertHomography(second)), fitted.parameters)
      : null;
  return {
    anchors,
    homography: h.map((entry) => sign * entry),
    isPlanar: planar !== null,
    offsets: model === "homography" && planar ? null : offsetsOf(anchors, h),
    fundamental: f && (view === 0 ? f : transpose(f)),
    scale: (fitted?.scale ?? 0) * Math.min(first[0], second[0]),
  };
}

/**
 * Writes the local warp at a point, with the offset of `anchor` if one is given. False beyond the
 * horizon.
 */
export function localWarp(
  warps: WarpModel,
  anchor: number,
  x: number,
  y: number,
  into: Float64Array,
): boolean {
  const h = warps.homography;
  const w = h[6] * x + h[7] * y + h[8];
  const u = (into[0] = (h[0] * x + h[1] * y + h[2]) / w);
  const v = (into[1] = (h[3] * x + h[4] * y + h[5]) / w);
  into[2] = (h[0] - u * h[6]) / w;
  into[3] = (h[1] - u * h[7]) / w;
  into[4] = (h[3] - v * h[6]) / w;
  into[5] = (h[4] - v * h[7]) / w;
  const { offsets, anchors } = warps;
  if (offsets && anchor !== NO_ANCHOR) {
    const at = WARP_SIZE * anchor;
    for (let i = 0; i < WARP_SIZE; i++) into[i] += offsets[at + i];
    const dx = x - anchors.matches[4 * anchor];
    const dy = y - anchors.matches[4 * anchor + 1];
    into[0] += offsets[at + 2] * dx + offsets[at + 3] * dy;
    into[1] += offsets[at + 4] * dx + offsets[at + 5] * dy;
  }
  return w > 0;
}

/** Projects the warped position of (x, y) onto that point's epipolar line. */
export function projectToEpipolarLine(
  f: readonly number[],
  x: number,
  y: number,
  warp: Float64Array,
): void {
  const a = f[0] * x + f[1] * y + f[2];
  const b = f[3] * x + f[4] * y + f[5];
  const distance = (a * warp[0] + b * warp[1] + f[6] * x + f[7] * y + f[8]) / (a * a + b * b);
  warp[0] -= distance * a;
  warp[1] -= distance * b;
}

function homographyOf(model: ModelName, fitted: FittedModel): readonly number[] | null {
  if (model === "homography") return fitted.degeneracy ? null : fitted.parameters;
  const motion = fitted.simplestMotion;
  return motion && !hasParallax(motion.kind) ? motion.matrix : null;
}

function fitAffine({ matches, superpixels: { length: count } }: Anchors): number[] {
  const rows = new Int32Array(count).map((_, row) => row);
  const members = { rows, weights: new Float64Array(count).fill(1), count };
  const found = affine.solveWeighted(pointSet(Float64Array.from(matches), 4), members, null);
  const sign = Math.sign(found?.[8] ?? 0);
  return found && sign ? Array.from(found, (it) => sign * it) : [1, 0, 0, 0, 1, 0, 0, 0, 1];
}

const NEIGHBOURS = 10;

/** Reweighting suppresses neighbours that lie on another surface. */
const IRLS_ROUNDS = 3;

/** A neighbour's expected residual: √(constant² + (slope · distance)²). */
const EXPECTED_ERROR = { constant: 0.5, slope: 0.1 };

/**
 * For each anchor, its offset from the homography, and that offset's Jacobian by moving least
 * squares.
 */
function offsetsOf({ matches }: Anchors, homography: readonly number[]): Float64Array {
  const count = matches.length / 4;
  const offsets = new Float64Array(6 * count);
  const positions = Float64Array.from(matches.filter((_, at) => at % 4 < 2));
  for (let i = 0; i < count; i++) {
    const [u, v] = transfer(homography, positions[2 * i], positions[2 * i + 1]);
    offsets[6 * i] = matches[4 * i + 2] - u;
    offsets[6 * i + 1] = matches[4 * i + 3] - v;
  }
  const { size, rows } = nearestNeighbours(pointSet(positions, 2), NEIGHBOURS);
  for (let i = 0; i < count; i++) {
    const neighbours = rows.subarray(i * size, (i + 1) * size);
    for (let round = 0; round < IRLS_ROUNDS; round++)
      fitJacobian(offsets, positions, i, neighbours);
  }
  return offsets;
}

function fitJacobian(
  offsets: Float64Array,
  positions: Float64Array,
  i: number,
  neighbours: Int32Array,
): void {
  const at = 6 * i;
  // The ones are a ridge term: a derivative that the neighbours do not constrain stays near 0.
  let xx = 1,
    xy = 0,
    yy = 1,
    xu = 0,
    yu = 0,
    xv = 0,
    yv = 0;
  for (const j of neighbours) {
    const x = positions[2 * j] - positions[2 * i];
    const y = positions[2 * j + 1] - positions[2 * i + 1];
    const u = offsets[6 * j] - offsets[at];
    const v = offsets[6 * j + 1] - offsets[at + 1];
    const errorU = u - offsets[at + 2] * x - offsets[at + 3] * y;
    const errorV = v - offsets[at + 4] * x - offsets[at + 5] * y;
    const expected = EXPECTED_ERROR.constant ** 2 + EXPECTED_ERROR.slope ** 2 * (x * x + y * y);
    const weight = 1 / (expected + errorU * errorU + errorV * errorV);
    xx += weight * x * x;
    xy += weight * x * y;
    yy += weight * y * y;
    xu += weight * x * u;
    yu += weight * y * u;
    xv += weight * x * v;
    yv += weight * y * v;
  }
  // Cramer's rule: with ml-matrix, an object's masks take about 15% longer.
  const determinant = xx * yy - xy * xy;
  offsets[at + 2] = (yy * xu - xy * yu) / determinant;
  offsets[at + 3] = (xx * yu - xy * xu) / determinant;
  offsets[at + 4] = (yy * xv - xy * yv) / determinant;
  offsets[at + 5] = (xx * yv - xy * xv) / determinant;
}
