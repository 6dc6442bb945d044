/** Sets of superpixels, and how they relate to a labelling of the cells. */
import type { AdjacencyGraph, Segmentation } from "../../masks/segmentation.ts";

/** These superpixels, and those that `enters` lets them spread to in so many steps. */
export function spread(
  { starts, neighbours }: AdjacencyGraph,
  from: Iterable<number>,
  steps: number,
  enters: (s: number) => boolean = () => true,
): number[] {
  const reached = new Set(from);
  let rim = [...reached];
  for (let step = 0; step < steps && rim.length > 0; step++) {
    const next: number[] = [];
    for (const s of rim) {
      for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
        const other = neighbours[edge];
        if (reached.has(other) || !enters(other)) continue;
        reached.add(other);
        next.push(other);
      }
    }
    rim = next;
  }
  return [...reached];
}

export function cellsIn({ superpixels }: Segmentation, region: readonly number[]): Int32Array {
  const { starts, cells } = superpixels;
  const all = new Int32Array(region.reduce((sum, s) => sum + starts[s + 1] - starts[s], 0));
  let end = 0;
  for (const s of region) for (let at = starts[s]; at < starts[s + 1]; at++) all[end++] = cells[at];
  return all;
}

/** For each superpixel, the share of its cells for which this holds. */
export function sharesWhere(
  { superpixels: { count, starts, cells } }: Segmentation,
  holds: (cell: number) => boolean,
): Float32Array {
  const shares = new Float32Array(count);
  for (let s = 0; s < count; s++) {
    let held = 0;
    for (let at = starts[s]; at < starts[s + 1]; at++) if (holds(cells[at])) held++;
    shares[s] = held / Math.max(1, starts[s + 1] - starts[s]);
  }
  return shares;
}

export function superpixelsWhere(
  { superpixels: { count } }: Segmentation,
  holds: (s: number) => boolean,
): number[] {
  const found: number[] = [];
  for (let s = 0; s < count; s++) if (holds(s)) found.push(s);
  return found;
}
