/** Tries a few local warps for each superpixel, as PatchMatch does (Barnes et al., SIGGRAPH 2009). */
import type { Sheet } from "../photo/sheet.ts";
import type { Tolerances } from "./calibration.ts";
import type { Comparison } from "./comparison.ts";
import { settle, type Slack } from "./settle.ts";
import { keepToEpipolarLine, NO_ANCHOR, WARP_SIZE, warpNear, type Warps } from "./warps.ts";

/** An object may bend, or have depth between its matches. */
const OBJECT_SLACK: Slack = { stiffness: 0.01, mostSteps: 2 };

/** Cells. On a plane whose matches have this noise, the stiffness is 1. */
const PLANE_NOISE = 0.15;

const MOST_TRIES = 3;

/** A warp of this cost ends the search, and one of that is handed on to a neighbour. */
const COST = { enough: -1.2, good: -0.7 };

export class Search {
  readonly costs: Float32Array;
  /** The best local warp of each superpixel. */
  readonly found: Float32Array;
  private readonly slack: Slack;
  private readonly warp = new Float64Array(WARP_SIZE);
  /** u and v of the warps that were tried for this superpixel. */
  private readonly tried = new Float64Array(2 * MOST_TRIES);
  private tries = 0;

  constructor(
    private readonly sheet: Sheet,
    private readonly warps: Warps,
    private readonly comparison: Comparison,
    private readonly tolerances: Tolerances,
  ) {
    this.costs = new Float32Array(sheet.superpixels.count).fill(Infinity);
    this.found = new Float32Array(WARP_SIZE * sheet.superpixels.count).fill(NaN);
    const stiffness = (PLANE_NOISE / Math.max(warps.scale, PLANE_NOISE / 10)) ** 2;
    this.slack = warps.offsets ? OBJECT_SLACK : { stiffness, mostSteps: 1 };
  }

  /** Visit superpixels outwards from the anchors. `nearest` is the anchor of each. */
  visit(s: number, nearest: Int32Array): void {
    const { starts, neighbours } = this.sheet.borders;
    const { isFlat, offsets, fundamental } = this.warps;
    this.tries = 0;
    if (isFlat) this.tryAnchor(s, NO_ANCHOR);
    if (!offsets) return;
    this.tryAnchor(s, nearest[s]);
    // Without an epipolar line to hold it, a warp could wander off its object.
    if (fundamental) this.tryBestNeighbour(s);
    for (let border = starts[s]; border < starts[s + 1]; border++) {
      const anchor = nearest[neighbours[border]];
      if (anchor !== nearest[s] && anchor !== NO_ANCHOR) this.tryAnchor(s, anchor);
    }
  }

  private isDone(s: number): boolean {
    return this.tries === MOST_TRIES || this.costs[s] < COST.enough;
  }

  private tryAnchor(s: number, anchor: number): void {
    const { centres } = this.sheet.superpixels;
    if (this.isDone(s)) return;
    if (warpNear(this.warps, anchor, centres[2 * s], centres[2 * s + 1], this.warp)) this.try(s);
  }

  private tryBestNeighbour(s: number): void {
    const { costs, warp } = this;
    const { starts, neighbours } = this.sheet.borders;
    const { centres } = this.sheet.superpixels;
    let best = neighbours[starts[s]];
    for (let border = starts[s]; border < starts[s + 1]; border++) {
      if (costs[neighbours[border]] < costs[best]) best = neighbours[border];
    }
    if (this.isDone(s) || !(costs[best] < COST.good)) return;
    for (let i = 0; i < WARP_SIZE; i++) warp[i] = this.found[WARP_SIZE * best + i];
    const dx = centres[2 * s] - centres[2 * best];
    const dy = centres[2 * s + 1] - centres[2 * best + 1];
    warp[0] += warp[2] * dx + warp[3] * dy;
    warp[1] += warp[4] * dx + warp[5] * dy;
    this.try(s);
  }

  /** A warp within a cell of one that was tried would settle in the same place. */
  private try(s: number): void {
    const { warp, tried } = this;
    const { centres } = this.sheet.superpixels;
    const { fundamental } = this.warps;
    if (fundamental) keepToEpipolarLine(fundamental, centres[2 * s], centres[2 * s + 1], warp);
    for (let i = 0; i < this.tries; i++) {
      if (Math.abs(tried[2 * i] - warp[0]) + Math.abs(tried[2 * i + 1] - warp[1]) < 1) return;
    }
    tried[2 * this.tries] = warp[0];
    tried[2 * this.tries + 1] = warp[1];
    const cost = settle(this.comparison, s, warp, this.tolerances, this.slack);
    if (this.tries++ > 0 && cost >= this.costs[s]) return;
    this.costs[s] = cost;
    for (let i = 0; i < WARP_SIZE; i++) this.found[WARP_SIZE * s + i] = warp[i];
  }
}
