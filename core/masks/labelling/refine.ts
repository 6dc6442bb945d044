/** Refines the superpixels' labels cell by cell: occlusions first, then boundaries. */
import { OFF_PHOTO } from "../photo/segmentation.ts";
import { squaredColourDistance, type WorkingImage } from "../photo/working-image.ts";
import { NONE, type ViewEvidence, warpCell } from "./evidence.ts";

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
    // A painted structure keeps its cells even where the other photo does not show them.
    const isPainted = own.strokeGains[s * own.alignments.length + ownLabels[s]] > 0;
    if (!alignment || isPainted || alignment.distances[s] === Infinity) continue;
    const there = warpCell(own.segmentation, other.segmentation, alignment, cell);
    const isHidden =
      there === OFF_PHOTO ||
      (otherLabels[otherSuperpixels[there]] !== ownLabels[s] &&
        isOccluded(cell, there, alignment.costs[s]));
    if (isHidden) columns[cell] = NONE;
  }
  return columns;
}

/** Cells. Only those this near a boundary may change label. */
const MARGIN = 2;

/** Cells. Within this radius, every second row and column votes. */
const RADIUS = 5;

/** Grey levels. A vote is halved at this colour distance. */
const COLOUR_SCALE = 20;

/**
 * A joint bilateral mode filter. It moves boundaries from the superpixels' outlines to image edges,
 * and straightens them where there are none.
 */
export function refineBoundaries(
  image: WorkingImage,
  columns: Int32Array,
  columnCount: number,
): Int32Array {
  const { width, height } = image;
  const refined = columns.slice();
  const votes = new Float32Array(columnCount);
  for (let y = 0, cell = 0; y < height; y++) {
    for (let x = 0; x < width; x++, cell++) {
      const own = columns[cell];
      const isNearBoundary =
        (x >= MARGIN && columns[cell - MARGIN] !== own) ||
        (x < width - MARGIN && columns[cell + MARGIN] !== own) ||
        (y >= MARGIN && columns[cell - MARGIN * width] !== own) ||
        (y < height - MARGIN && columns[cell + MARGIN * width] !== own);
      if (isNearBoundary) refined[cell] = vote(image, columns, x, y, votes);
    }
  }
  return refined;
}

function vote(
  { width, height, colours }: WorkingImage,
  columns: Int32Array,
  x: number,
  y: number,
  votes: Float32Array,
): number {
  const cell = y * width + x;
  let best = columns[cell];
  votes.fill(0);
  for (let v = y - RADIUS; v <= y + RADIUS; v += 2) {
    for (let u = x - RADIUS; u <= x + RADIUS; u += 2) {
      if (u < 0 || v < 0 || u >= width || v >= height) continue;
      const voter = v * width + u;
      votes[columns[voter]] +=
        1 / (COLOUR_SCALE ** 2 + squaredColourDistance(colours, cell, voter));
      if (votes[columns[voter]] > votes[best]) best = columns[voter];
    }
  }
  return best;
}
