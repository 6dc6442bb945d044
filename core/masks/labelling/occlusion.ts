/** A plane's mask holds only what both photos show, since that is where its homography applies. */
import { cellAt, OFF_PHOTO } from "../../matching/working-image.ts";
import type { Alignment } from "../alignment/aligner.ts";
import { WARP_SIZE } from "../alignment/warps.ts";
import { CENTRE, MEANS, type Segmentation } from "../segmentation.ts";
import { NONE, type ViewEvidence } from "./evidence.ts";

/** The cell of the other photo to which a structure maps a cell, or `OFF_PHOTO`. */
export function warpCell(
  { image, superpixels }: Segmentation,
  other: Segmentation,
  { warps }: Alignment,
  cell: number,
): number {
  const s = superpixels.superpixelOfCell[cell];
  const row = (cell / image.width) | 0;
  const dx = cell - row * image.width - superpixels.means[MEANS * s + CENTRE];
  const dy = row - superpixels.means[MEANS * s + CENTRE + 1];
  const at = WARP_SIZE * s;
  const u = warps[at] + warps[at + 2] * dx + warps[at + 3] * dy;
  return cellAt(other.image, u, warps[at + 1] + warps[at + 4] * dx + warps[at + 5] * dy);
}

/**
 * Cells. A cell whose forward-backward error is this small lies on a crease, and is not occluded.
 */
const MAX_ROUND_TRIP_ERROR = 2;

/**
 * Each cell's column: its superpixel's, or none if it is occluded or out of view in the other
 * photo. `chosen` has the columns of both photos' superpixels.
 */
export function visibleCells(
  evidence: readonly ViewEvidence[],
  chosen: readonly Int32Array[],
  view: number,
): Int32Array {
  const [own, other] = [evidence[view], evidence[1 - view]];
  const [ownLabels, otherLabels] = [chosen[view], chosen[1 - view]];
  const { superpixelOfCell } = own.segmentation.superpixels;
  const otherSuperpixels = other.segmentation.superpixels.superpixelOfCell;
  const { width } = own.segmentation.image;

  /** Whether another structure maps a different cell to the same position, at a lower cost. */
  const isOccluded = (cell: number, there: number, cost: number): boolean => {
    const column = otherLabels[otherSuperpixels[there]];
    const occluder = other.alignments[column];
    if (!occluder || occluder.costs[otherSuperpixels[there]] >= cost) return false;
    const back = warpCell(other.segmentation, own.segmentation, occluder, there);
    if (back === OFF_PHOTO || ownLabels[superpixelOfCell[back]] !== column) return false;
    const [dx, dy] = [
      (back % width) - (cell % width),
      Math.floor(back / width) - Math.floor(cell / width),
    ];
    return dx * dx + dy * dy > MAX_ROUND_TRIP_ERROR ** 2;
  };

  const columns = new Int32Array(superpixelOfCell.length);
  for (let cell = 0; cell < superpixelOfCell.length; cell++) {
    const s = superpixelOfCell[cell];
    const alignment = own.alignments[ownLabels[s]];
    columns[cell] = ownLabels[s];
    if (!alignment || alignment.distances[s] === Infinity) continue;
    const there = warpCell(own.segmentation, other.segmentation, alignment, cell);
    const isHidden =
      there === OFF_PHOTO ||
      (otherLabels[otherSuperpixels[there]] !== ownLabels[s] &&
        isOccluded(cell, there, alignment.costs[s]));
    if (isHidden) columns[cell] = NONE;
  }
  return columns;
}
