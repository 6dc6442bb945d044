/** How alike the two photos are where a structure surely is: at its own matches. */
import { median, selectInPlace } from "../../order-statistics.ts";
import { cellAt, type Sheet } from "../photo/sheet.ts";
import type { Anchors } from "./anchors.ts";
import type { Comparison, Exposure } from "./comparison.ts";
import { WARP_SIZE, warpNear, type Warps } from "./warps.ts";

export interface Tolerances {
  /** Squared grey levels. Texture or a residual below this says nothing. */
  readonly noise: number;
  /** Of a difference in mean colour, beside one in texture. Shading and shadows make it small. */
  readonly colourWeight: number;
}

/** Medians of this many anchors are steady enough. */
const MOST_ANCHORS = 200;

/** Grey levels that are added before one lightness is divided by another. */
const BLACK_LEVEL = 8;

/** The noise is this many times the anchors' lower quartile of residuals, within bounds. */
const NOISE = { factor: 4, least: 1, most: 9 };

/** A colour miss counts 1 / (base + the anchors' median miss / share). */
const COLOUR_MISS = { base: 50, share: 4 };

/** Each doubling of the zoom takes four times as long to blur. */
const MOST_DOUBLINGS = 3;

export function exposureOf(sheet: Sheet, other: Sheet, anchors: Anchors): Exposure {
  const colourAt = (each: Sheet, at: number): number[] => {
    const { grey, colours } = each.picture;
    const cell = cellAt(each, anchors.matches[at], anchors.matches[at + 1]);
    return [grey[cell] + BLACK_LEVEL, colours[3 * cell + 1], colours[3 * cell + 2]];
  };
  const pairs = someOf(anchors).map((i) => [colourAt(sheet, 4 * i), colourAt(other, 4 * i + 2)]);
  const gain = median(pairs.map(([here, there]) => here[0] / there[0]));
  const offset = (i: number): number =>
    median(pairs.map(([here, there]) => here[i] - gain * there[i]));
  return { gain, offsets: [BLACK_LEVEL * (gain - 1), offset(1), offset(2)] };
}

/** How many times the structure's size doubles on the way to the other photo; negative if it halves. */
export function doublingsOf(warps: Warps): number {
  const { matches } = warps.anchors;
  const warp = new Float64Array(WARP_SIZE);
  const areas = someOf(warps.anchors).map((i) => {
    warpNear(warps, i, matches[4 * i], matches[4 * i + 1], warp);
    return Math.abs(warp[2] * warp[5] - warp[3] * warp[4]) || 1;
  });
  const doublings = Math.round(Math.log2(median(areas)) / 2);
  return Math.min(Math.max(doublings, -MOST_DOUBLINGS), MOST_DOUBLINGS);
}

export function tolerancesOf(
  { superpixels }: Sheet,
  warps: Warps,
  comparison: Comparison,
): Tolerances {
  const { centres } = superpixels;
  const warp = new Float64Array(WARP_SIZE);
  const some = someOf(warps.anchors);
  const [residuals, misses] = [new Float64Array(some.length), new Float64Array(some.length)];
  some.forEach((i, at) => {
    const s = warps.anchors.superpixels[i];
    warpNear(warps, i, centres[2 * s], centres[2 * s + 1], warp);
    if (!comparison.compare(s, warp)) return;
    [residuals[at], misses[at]] = [comparison.residual, comparison.colourMiss];
  });
  const quartile = selectInPlace(residuals, some.length, some.length >> 2);
  return {
    noise: Math.min(Math.max(NOISE.factor * quartile, NOISE.least), NOISE.most),
    colourWeight: 1 / (COLOUR_MISS.base + median(misses) / COLOUR_MISS.share),
  };
}

/** The indices of some anchors, evenly spread over the list. */
function someOf({ superpixels: { length } }: Anchors): number[] {
  const count = Math.min(length, MOST_ANCHORS);
  return Array.from({ length: count }, (_, i) => Math.floor((i * length) / count));
}
