/** Where a structure takes each part of one photo in the other. All is in cells. */
import type { View } from "../../geometry/views.ts";
import { type FittedModel, hasParallax } from "../../geometry/fitted-model.ts";
import { multiply, transpose } from "../../geometry/matrix3.ts";
import type { ModelName } from "../../geometry/model-name.ts";
import { affine } from "../../geometry/simple-motions.ts";
import { invertHomography } from "../../geometry/two-view.ts";
import { pointSet } from "../../points.ts";
import { type Sheet, toCells } from "../photo/sheet.ts";
import type { Anchors } from "./anchors.ts";
import { offsetsOf } from "./offsets.ts";

/** The numbers in a local warp: the place u, v, and then du/dx, du/dy, dv/dx and dv/dy. */
export const WARP_SIZE = 6;

export const NO_ANCHOR = -1;

export interface Warps {
  readonly anchors: Anchors;
  /** Its last row is positive on the structure's side of the horizon. */
  readonly homography: readonly number[];
  /** Whether the homography holds for the whole structure, and not just roughly. */
  readonly isFlat: boolean;
  /** Of an object: for each anchor, a local warp to add to the homography's. */
  readonly offsets: Float64Array | null;
  /** Gives a place's epipolar line in the other photo, if the matches determine that. */
  readonly fundamental: readonly number[] | null;
  /** The noise of its matches. */
  readonly scale: number;
}

/** There must be an anchor. */
export function warpsOf(
  model: ModelName,
  fitted: FittedModel | null,
  anchors: Anchors,
  sheets: readonly Sheet[],
  view: View,
): Warps {
  const [first, second] = sheets.map(toCells);
  const between = (left: number[], matrix: readonly number[]): number[] =>
    multiply(left, multiply(matrix, invertHomography(first)));
  const flat = fitted && homographyOf(model, fitted);
  const forward = flat && between(second, flat);
  const h = forward ? (view === 0 ? forward : invertHomography(forward)) : roughAffine(anchors);
  const sign = h[6] * anchors.matches[0] + h[7] * anchors.matches[1] + h[8] < 0 ? -1 : 1;
  const f =
    fitted && !flat && !fitted.degeneracy
      ? between(transpose(invertHomography(second)), fitted.parameters)
      : null;
  return {
    anchors,
    homography: h.map((entry) => sign * entry),
    isFlat: flat !== null,
    offsets: model === "homography" && flat ? null : offsetsOf(anchors, h),
    fundamental: f && (view === 0 ? f : transpose(f)),
    scale: (fitted?.scale ?? 0) * Math.min(first[0], second[0]),
  };
}

/** Writes the local warp at a place, by way of an anchor or of none. False beyond the horizon. */
export function warpNear(
  warps: Warps,
  anchor: number,
  x: number,
  y: number,
  into: Float64Array,
): boolean {
  const h = warps.homography;
  const depth = h[6] * x + h[7] * y + h[8];
  const u = (into[0] = (h[0] * x + h[1] * y + h[2]) / depth);
  const v = (into[1] = (h[3] * x + h[4] * y + h[5]) / depth);
  into[2] = (h[0] - u * h[6]) / depth;
  into[3] = (h[1] - u * h[7]) / depth;
  into[4] = (h[3] - v * h[6]) / depth;
  into[5] = (h[4] - v * h[7]) / depth;
  const { offsets, anchors } = warps;
  if (offsets && anchor !== NO_ANCHOR) {
    const at = WARP_SIZE * anchor;
    for (let i = 0; i < WARP_SIZE; i++) into[i] += offsets[at + i];
    const dx = x - anchors.matches[4 * anchor];
    const dy = y - anchors.matches[4 * anchor + 1];
    into[0] += offsets[at + 2] * dx + offsets[at + 3] * dy;
    into[1] += offsets[at + 4] * dx + offsets[at + 5] * dy;
  }
  return depth > 0;
}

/** Moves the local warp of a place onto that place's epipolar line. */
export function keepToEpipolarLine(
  f: readonly number[],
  x: number,
  y: number,
  warp: Float64Array,
): void {
  const a = f[0] * x + f[1] * y + f[2];
  const b = f[3] * x + f[4] * y + f[5];
  const off = (a * warp[0] + b * warp[1] + f[6] * x + f[7] * y + f[8]) / (a * a + b * b);
  warp[0] -= off * a;
  warp[1] -= off * b;
}

function homographyOf(model: ModelName, fitted: FittedModel): readonly number[] | null {
  if (model === "homography") return fitted.degeneracy ? null : fitted.parameters;
  const motion = fitted.simplestMotion;
  return motion && !hasParallax(motion.kind) ? motion.matrix : null;
}

function roughAffine({ matches, superpixels: { length: count } }: Anchors): number[] {
  const rows = new Int32Array(count).map((_, row) => row);
  const members = { rows, weights: new Float64Array(count).fill(1), count };
  const found = affine.solveWeighted(pointSet(Float64Array.from(matches), 4), members, null);
  const sign = Math.sign(found?.[8] ?? 0);
  return found && sign ? Array.from(found, (it) => sign * it) : [1, 0, 0, 0, 1, 0, 0, 0, 1];
}
