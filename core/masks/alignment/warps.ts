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
import { runPixelLoop } from "../../kernels/pixel-kernel.ts";
import { cellAt, OFF_PHOTO, toCells } from "../../matching/working-image.ts";
import type { Segmentation } from "../segmentation.ts";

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
  const [here, there] = [segmentation.image, other.image].map(toCells);
  const found = new Map(
    scene.structures.map(({ label }) => [label, new Map<number, number[]>()] as const),
  );
  scene.labels.forEach((label, row) => {
    const x = here[0] * coordinates[4 * row + 2 * view] + here[2];
    const y = here[4] * coordinates[4 * row + 2 * view + 1] + here[5];
    const u = there[0] * coordinates[4 * row + 2 - 2 * view] + there[2];
    const v = there[4] * coordinates[4 * row + 3 - 2 * view] + there[5];
    const cell = cellAt(segmentation.image, x, y);
    if (cell === OFF_PHOTO || cellAt(other.image, u, v) === OFF_PHOTO) return;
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

/** An anchor's x and y, and its local warp less the homography's. */
export const ANCHOR_SIZE = 8;

export interface WarpModel {
  readonly anchors: Anchors;
  /** Its last row is positive on the structure's side of the horizon. */
  readonly homography: readonly number[];
  /** Whether the homography is the structure's model, and not just an affine approximation. */
  readonly isPlanar: boolean;
  /** For an object, `ANCHOR_SIZE` numbers for each anchor. */
  readonly offsets: Float32Array | null;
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
  const [first, second] = segmentations.map(({ image }) => toCells(image));
  const between = (left: number[], matrix: readonly number[]): number[] =>
    multiply(left, multiply(matrix, invertHomography(first)));
  const planar = fitted && homographyOf(model, fitted);
  const forward = planar && between(second, planar);
  const h = forward ? (view === 0 ? forward : invertHomography(forward)) : fitAffine(anchors);
  const f =
    fitted && !planar && !fitted.degeneracy
      ? between(transpose(invertHomography(second)), fitted.parameters)
      : null;
  return {
    anchors,
    homography: facing(h, anchors),
    isPlanar: planar !== null,
    offsets: model === "homography" && planar ? null : offsetsOf(anchors, h),
    fundamental: f && (view === 0 ? f : transpose(f)),
    scale: (fitted?.scale ?? 0) * Math.min(first[0], second[0]),
  };
}

/** A motion known only by its anchors, which `h` roughly follows. */
export function freeWarpModel(anchors: Anchors, h: readonly number[]): WarpModel {
  const homography = facing(h, anchors);
  const offsets = offsetsOf(anchors, homography);
  return { anchors, homography, isPlanar: false, offsets, fundamental: null, scale: 0 };
}

function facing(h: readonly number[], { matches }: Anchors): number[] {
  const sign = h[6] * matches[0] + h[7] * matches[1] + h[8] < 0 ? -1 : 1;
  return h.map((entry) => sign * entry);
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

function offsetsOf({ matches }: Anchors, homography: readonly number[]): Float32Array {
  const count = matches.length / 4;
  const offsets = new Float32Array(ANCHOR_SIZE * count);
  const positions = new Float64Array(2 * count);
  for (let i = 0; i < count; i++) {
    const x = (offsets[ANCHOR_SIZE * i] = positions[2 * i] = matches[4 * i]);
    const y = (offsets[ANCHOR_SIZE * i + 1] = positions[2 * i + 1] = matches[4 * i + 1]);
    const to = transfer(homography, x, y);
    offsets[ANCHOR_SIZE * i + 2] = matches[4 * i + 2] - to[0];
    offsets[ANCHOR_SIZE * i + 3] = matches[4 * i + 3] - to[1];
  }
  const { size, rows } = nearestNeighbours(pointSet(positions, 2), NEIGHBOURS);
  runPixelLoop("fitJacobians", [count, rows, size], [offsets]);
  return offsets;
}
