import { SIDE, type Superpixels } from "../photo/superpixels.ts";
import { addColourCosts } from "./colour-costs.ts";
import { alignmentCosts } from "./costs.ts";
import { solvePotts } from "./potts.ts";
import type { Side } from "./side.ts";

/** The column of each superpixel: found once, and again with the colours that this taught. */
export function labelSuperpixels(side: Side): Int32Array {
  const { borders, superpixels } = side.sheet;
  const table = alignmentCosts(side).map((cost, at) => cost - side.strokeGains[at]);
  const messages = new Float32Array(borders.neighbours.length * side.alignments.length);
  const solve = (): Int32Array => solvePotts(borders, byArea(table, superpixels), messages);
  addColourCosts(table, side, solve());
  return solve();
}

function byArea(table: Float32Array, { count, starts }: Superpixels): Float32Array {
  const columns = table.length / count;
  const weighed = new Float32Array(table.length);
  for (let s = 0, at = 0; s < count; s++) {
    const area = (starts[s + 1] - starts[s]) / SIDE ** 2;
    for (let column = 0; column < columns; column++, at++) weighed[at] = area * table[at];
  }
  return weighed;
}
