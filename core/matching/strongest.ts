/** Chooses keypoints when there are more than the settings allow. */
import { selectInPlace } from "../order-statistics.ts";
import type { Size } from "../image.ts";

/** A photo is judged in this many tiles along each side. */
const TILES = 16;

/**
 * A keypoint's strength is divided by its rank in its tile, to this power. At 0 a busy background
 * takes every place from a plain object before it; at large powers noise in the sky takes them.
 */
const CROWDING_POWER = 0.5;

export interface Candidate {
  /** In pixels of the image. */
  readonly imageX: number;
  readonly imageY: number;
  readonly strength: number;
}

/** How much each candidate deserves a place: much if it is strong, or has few rivals near it. */
export function merits(candidates: readonly Candidate[], { width, height }: Size): Float64Array {
  const tiles = Array.from({ length: TILES * TILES }, (): number[] => []);
  const tileAlong = (at: number, side: number): number => Math.floor((TILES * (at + 0.5)) / side);
  candidates.forEach(({ imageX, imageY }, index) => {
    tiles[TILES * tileAlong(imageY, height) + tileAlong(imageX, width)].push(index);
  });
  const result = Float64Array.from(candidates, ({ strength }) => strength);
  for (const tile of tiles) {
    tile.sort((a, b) => result[b] - result[a]);
    tile.forEach((index, rank) => (result[index] /= (rank + 1) ** CROWDING_POWER));
  }
  return result;
}

/** The indices of the `count` highest merits, in rising order. Of equals, the first are kept. */
export function indicesOfBest(merits: ArrayLike<number>, count: number): number[] {
  const all = Array.from({ length: merits.length }, (_, index) => index);
  if (all.length <= count) return all;
  const least = selectInPlace(Float64Array.from(merits), all.length, all.length - count);
  let ties = count - all.filter((index) => merits[index] > least).length;
  return all.filter((index) => merits[index] > least || (merits[index] === least && ties-- > 0));
}
