import { OFF_PHOTO } from "../photo/sheet.ts";
import { landing, NONE, type Side } from "./side.ts";

/** Cells. A cell that comes back this near to itself lies on a crease, and is not hidden. */
const SAME_PLACE = 2;

/**
 * The column of each cell: its superpixel's, or none if the other photo does not show it. `chosen`
 * has the columns of both photos' superpixels.
 */
export function visibleCells(
  sides: readonly Side[],
  chosen: readonly Int32Array[],
  view: number,
): Int32Array {
  const [side, other] = [sides[view], sides[1 - view]];
  const [mine, theirs] = [chosen[view], chosen[1 - view]];
  const { owners } = side.sheet.superpixels;
  const theirOwners = other.sheet.superpixels.owners;
  const { width } = side.sheet.picture;

  /** Whether another structure has the cell's place in the other photo, and more right to it. */
  const isCovered = (cell: number, there: number, cost: number): boolean => {
    const column = theirs[theirOwners[there]];
    const rival = other.alignments[column];
    if (!rival || rival.costs[theirOwners[there]] >= cost) return false;
    const back = landing(other.sheet, side.sheet, rival, there);
    if (back === OFF_PHOTO || mine[owners[back]] !== column) return false;
    const [dx, dy] = [
      (back % width) - (cell % width),
      Math.floor(back / width) - Math.floor(cell / width),
    ];
    return dx * dx + dy * dy > SAME_PLACE ** 2;
  };

  const columns = new Int32Array(owners.length);
  for (let cell = 0; cell < owners.length; cell++) {
    const s = owners[cell];
    const alignment = side.alignments[mine[s]];
    columns[cell] = mine[s];
    // Where the user has painted a structure, it is there, whether or not both photos show it.
    const isPainted = side.strokeGains[s * side.alignments.length + mine[s]] > 0;
    if (!alignment || isPainted || alignment.distances[s] === Infinity) continue;
    const there = landing(side.sheet, other.sheet, alignment, cell);
    const isHidden =
      there === OFF_PHOTO ||
      (theirs[theirOwners[there]] !== mine[s] && isCovered(cell, there, alignment.costs[s]));
    if (isHidden) columns[cell] = NONE;
  }
  return columns;
}
