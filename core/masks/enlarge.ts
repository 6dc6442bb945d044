import type { Size } from "../image.ts";
import type { Mask } from "./mask.ts";

/**
 * Upsamples a mask to a photo's size. Each pixel takes the label with the largest bilinear weight
 * among the four cells around it, which gives straight boundaries instead of staircases.
 */
export function enlargeMask(mask: Mask, size: Size, into: Uint8Array | Uint16Array): void {
  const { labels } = mask;
  const [columns, rows] = [tapsOf(mask.width, size.width), tapsOf(mask.height, size.height)];
  for (let y = 0, at = 0; y < size.height; y++) {
    const [above, below] = [rows.before[y] * mask.width, rows.after[y] * mask.width];
    const down = rows.share[y];
    for (let x = 0; x < size.width; x++, at++) {
      const a = labels[above + columns.before[x]];
      const b = labels[above + columns.after[x]];
      const c = labels[below + columns.before[x]];
      const d = labels[below + columns.after[x]];
      into[at] =
        a === b && a === c && a === d ? a : bilinearVote([a, b, c, d], columns.share[x], down);
    }
  }
}

function bilinearVote(corners: readonly number[], across: number, down: number): number {
  const weightOf = (label: number): number =>
    corners.reduce((sum, each, corner) => {
      const weight = (corner % 2 ? across : 1 - across) * (corner < 2 ? 1 - down : down);
      return each === label ? sum + weight : sum;
    }, 0);
  return corners.reduce((best, label) => (weightOf(label) > weightOf(best) ? label : best));
}

/** For each pixel along one axis: the cells on both sides, and the second one's weight. */
function tapsOf(
  cells: number,
  pixels: number,
): { before: Int32Array; after: Int32Array; share: Float64Array } {
  const positions = Float64Array.from({ length: pixels }, (_, pixel) =>
    Math.min(Math.max(((pixel + 0.5) * cells) / pixels - 0.5, 0), cells - 1),
  );
  return {
    before: Int32Array.from(positions, Math.floor),
    after: Int32Array.from(positions, Math.ceil),
    share: positions.map((position) => position % 1),
  };
}
