/** Two views in which a surface looks the same, if a seed is right about it. */
import { type Matrix3, multiply } from "../../geometry/matrix3.ts";
import type { Size } from "../../image.ts";
import { transfer } from "../../geometry/two-view.ts";
import {
  invertMap,
  multiplyMaps,
  principalAxes,
  slopeOf,
  turnBy,
  zoomOf,
  type Point,
} from "../linear-map.ts";
import type { Seed } from "./seeds.ts";
import { viewAround } from "./tilted-views.ts";
import type { View } from "./view.ts";

/** The overlap is sought on a grid of this many steps a side. */
const GRID = 48;

/** It may reach past the second photo by this share of a side, since a seed is rough. */
const MARGIN = 0.1;

/** Photos that differ by more than this factor along any direction share no detail. */
const MOST_SHRINK = 40;

/** The coarser photo is enlarged by up to this factor, which gives more keypoints and finer places. */
const ENLARGEMENT = 1.5;

/**
 * Along each direction they have about the resolution of the photo that is coarser there, and so show the
 * same detail. Null if the seed mirrors the photo, or leaves no overlap.
 */
export function alignedViews(
  sizes: readonly Size[],
  { homography, centre }: Seed,
): [View, View] | null {
  const slope = slopeOf(homography, centre);
  const { most, least, angle } = principalAxes(invertMap(slope));
  if (!(zoomOf(slope) > 0 && most < MOST_SHRINK && least > 1 / MOST_SHRINK)) return null;
  const facing = Array.from(homography, (entry) => entry * Math.sign(depthAt(homography, centre)));
  const overlap = overlapOf(sizes, facing);
  if (overlap.length === 0) return null;
  const [along, across] = [most, least].map((shrink) => Math.min(1, ENLARGEMENT / shrink));
  const first = viewAround(overlap, multiplyMaps([along, 0, 0, across], turnBy(-angle)));
  return [first, { ...first, toOriginal: multiply(facing, first.toOriginal) }];
}

function depthAt(h: Matrix3, [x, y]: Point): number {
  return h[6] * x + h[7] * y + h[8];
}

/** The corners of the first photo's cells that show in the second. */
function overlapOf([first, second]: readonly Size[], homography: Matrix3): Point[] {
  const at = (column: number, row: number): Point => [
    (column * (first.width - 1)) / GRID,
    (row * (first.height - 1)) / GRID,
  ];
  const corners: Point[] = [];
  for (let row = 0; row < GRID; row++) {
    for (let column = 0; column < GRID; column++) {
      const middle = at(column + 0.5, row + 0.5);
      const [x, y] = transfer(homography, ...middle);
      const offCentre = Math.max(
        Math.abs(x / second.width - 0.5),
        Math.abs(y / second.height - 0.5),
      );
      if (depthAt(homography, middle) <= 0 || offCentre > 0.5 + MARGIN) continue;
      corners.push(
        at(column, row),
        at(column + 1, row),
        at(column, row + 1),
        at(column + 1, row + 1),
      );
    }
  }
  return corners;
}
