import type { Alignment } from "../alignment/aligner.ts";
import { WARP_SIZE } from "../alignment/warps.ts";
import { cellAt, type Sheet } from "../photo/sheet.ts";

/**
 * One photo, with all that is known for labelling it. Here a label is a column: 0 for none, and
 * then one for each structure in turn.
 */
export interface Side {
  readonly sheet: Sheet;
  /** For each column; null for none, and for a structure that has no match on this photo. */
  readonly alignments: readonly (Alignment | null)[];
  /** For each cell, the column that the user painted on it, or `UNPAINTED`. */
  readonly painted: Int32Array;
  /** What the strokes take off the cost of each column, with a row for each superpixel. */
  readonly strokeGains: Float32Array;
  /** 1 for each cell to ignore. */
  readonly ignored: Uint8Array | null;
}

export const NONE = 0;
export const UNPAINTED = -1;

/** The cell of the other photo that a structure takes a cell to, or `OFF_PHOTO`. */
export function landing(sheet: Sheet, other: Sheet, { warps }: Alignment, cell: number): number {
  const { owners, centres } = sheet.superpixels;
  const s = owners[cell];
  const row = (cell / sheet.picture.width) | 0;
  const dx = cell - row * sheet.picture.width - centres[2 * s];
  const dy = row - centres[2 * s + 1];
  const at = WARP_SIZE * s;
  const u = warps[at] + warps[at + 2] * dx + warps[at + 3] * dy;
  return cellAt(other, u, warps[at + 1] + warps[at + 4] * dx + warps[at + 5] * dy);
}
