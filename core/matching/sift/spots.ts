/** Extrema of the difference of Gaussians, placed to a fraction of a sample (Lowe, section 4). */
import type { Size } from "../../image.ts";
import type { Place, SiftKernel, Stack } from "../../kernels/sift-kernel.ts";
import { restretch } from "../features.ts";
import type { Candidate } from "../strongest.ts";
import { LAYERS_PER_OCTAVE, sigmaAt } from "./scale-space.ts";

/** Samples at the border of a layer where no spot is sought, since the blur is mirrored there. */
const MARGIN = 5;

/** Placing a spot raises its contrast a little, so samples this far up to the least are tried. */
const TRIED_CONTRAST_SHARE = 0.8;

/** A blob, before it is given directions. Its strength is its contrast in sample values. */
export interface Spot extends Place, Candidate {
  /** In samples of its octave. */
  readonly sigma: number;
}

export function findSpots(
  kernel: SiftKernel,
  stack: Stack,
  image: Size,
  leastContrast: number,
): Spot[] {
  const spots: Spot[] = [];
  const taken = new Set<number>();
  const threshold = Math.floor(TRIED_CONTRAST_SHARE * leastContrast);
  const search = { threshold, margin: MARGIN, lastLayer: LAYERS_PER_OCTAVE };
  for (let from = 1; from <= LAYERS_PER_OCTAVE; from++) {
    kernel.forEachExtremum(stack, from, search, (column, row) => {
      const peak = kernel.settle({ stack, layer: from, x: column, y: row }, search);
      if (!peak || peak[3] < leastContrast) return;
      const x = peak[0];
      const y = peak[1];
      const layer = Math.round(peak[2]);
      // Two extrema may settle on one peak, and each would then fail the other's ratio test.
      const sample = layer * stack.layerStep + Math.round(y) * stack.width + Math.round(x);
      if (taken.has(sample)) return;
      taken.add(sample);
      spots.push({
        stack,
        layer,
        x,
        y,
        sigma: sigmaAt(peak[2]),
        imageX: restretch(x, stack.width, image.width),
        imageY: restretch(y, stack.height, image.height),
        strength: peak[3],
      });
    });
  }
  return spots;
}
