/** Extrema of the difference of Gaussians, placed to a fraction of a sample (Lowe, section 4). */
import type { Size } from "../../image.ts";
import type { Place, SiftKernel, Stack } from "../../kernels/sift-kernel.ts";
import { restretch } from "../features.ts";
import type { Candidate } from "../strongest.ts";
import { LAYERS_PER_OCTAVE, sigmaAt } from "./scale-space.ts";

/** Samples at the border of a layer where no spot is sought, since the blur is mirrored there. */
const MARGIN = 5;

/** A spot whose principal curvatures differ by more than this factor lies on an edge. */
const MOST_CURVATURE_RATIO = 10;

/** Placing a spot raises its contrast a little, so samples this far up to the least are tried. */
const TRIED_CONTRAST_SHARE = 0.8;

/** Just over half a sample, or a peak midway between two samples would hop between them for ever. */
const SETTLED_OFFSET = 0.6;

const MOST_MOVES = 5;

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
  const search = { threshold: Math.floor(TRIED_CONTRAST_SHARE * leastContrast), margin: MARGIN };
  const peak = new Peak(kernel.samples, stack);
  for (let layer = 1; layer <= LAYERS_PER_OCTAVE; layer++) {
    kernel.forEachExtremum(stack, layer, search, (column, row) => {
      if (!peak.settle(column, row, layer) || peak.contrast < leastContrast) return;
      // Two extrema may settle on one peak, and each would then fail the other's ratio test.
      if (peak.isOnEdge || taken.has(peak.nearestSample)) return;
      taken.add(peak.nearestSample);
      const { x, y } = peak;
      spots.push({
        stack,
        layer: Math.round(peak.layer),
        x,
        y,
        sigma: sigmaAt(peak.layer),
        imageX: restretch(x, stack.width, image.width),
        imageY: restretch(y, stack.height, image.height),
        strength: peak.contrast,
      });
    });
  }
  return spots;
}

/** The summit of a quadratic through the differences around a sample. One serves a whole octave. */
class Peak {
  x = NaN;
  y = NaN;
  layer = NaN;
  contrast = NaN;
  isOnEdge = false;

  constructor(
    private readonly samples: Int16Array,
    private readonly stack: Stack,
  ) {}

  get nearestSample(): number {
    return this.indexOf(Math.round(this.x), Math.round(this.y), Math.round(this.layer));
  }

  /** Moves from sample to sample towards the summit. False if it strays or does not come to rest. */
  settle(column: number, row: number, layer: number): boolean {
    const { width, height } = this.stack;
    for (let move = 0; move < MOST_MOVES; move++) {
      this.fit(column, row, layer);
      const { x, y } = this;
      const offset = Math.max(
        Math.abs(x - column),
        Math.abs(y - row),
        Math.abs(this.layer - layer),
      );
      if (offset < SETTLED_OFFSET) return true;
      column = Math.round(x);
      row = Math.round(y);
      layer = Math.round(this.layer);
      const toBorder = Math.min(column, row, width - 1 - column, height - 1 - row);
      if (!(toBorder >= MARGIN && layer >= 1 && layer <= LAYERS_PER_OCTAVE)) return false;
    }
    return false;
  }

  private indexOf(column: number, row: number, layer: number): number {
    const { start, layerStep, width } = this.stack;
    return start + layer * layerStep + row * width + column;
  }

  private difference(at: number): number {
    return this.samples[at + this.stack.layerStep] - this.samples[at];
  }

  private slope(at: number, step: number): number {
    return (this.difference(at + step) - this.difference(at - step)) / 2;
  }

  private curvature(at: number, step: number): number {
    return this.difference(at + step) + this.difference(at - step) - 2 * this.difference(at);
  }

  private twist(at: number, step: number, across: number): number {
    return (this.slope(at + across, step) - this.slope(at - across, step)) / 2;
  }

  /** One step of Newton's method (equations 2 and 3), solved by cofactors. */
  private fit(column: number, row: number, layer: number): void {
    const at = this.indexOf(column, row, layer);
    const { width, layerStep } = this.stack;
    const gx = this.slope(at, 1);
    const gy = this.slope(at, width);
    const gs = this.slope(at, layerStep);
    const xx = this.curvature(at, 1);
    const yy = this.curvature(at, width);
    const ss = this.curvature(at, layerStep);
    const xy = this.twist(at, 1, width);
    const xs = this.twist(at, 1, layerStep);
    const ys = this.twist(at, width, layerStep);

    const cxx = yy * ss - ys * ys;
    const cxy = xs * ys - xy * ss;
    const cxs = xy * ys - xs * yy;
    const cyy = xx * ss - xs * xs;
    const cys = xy * xs - xx * ys;
    const css = xx * yy - xy * xy;
    const determinant = xx * cxx + xy * cxy + xs * cxs;
    const dx = -(cxx * gx + cxy * gy + cxs * gs) / determinant;
    const dy = -(cxy * gx + cyy * gy + cys * gs) / determinant;
    const ds = -(cxs * gx + cys * gy + css * gs) / determinant;

    this.x = column + dx;
    this.y = row + dy;
    this.layer = layer + ds;
    this.contrast = Math.abs(this.difference(at) + (gx * dx + gy * dy + gs * ds) / 2);
    this.isOnEdge = (xx + yy) ** 2 * MOST_CURVATURE_RATIO >= (MOST_CURVATURE_RATIO + 1) ** 2 * css;
  }
}
