/**
 * Finds each superpixel's local warp. Candidates come from anchors and propagate between
 * neighbours, as in PatchMatch (Barnes et al., SIGGRAPH 2009), and each is refined by Lucas–Kanade.
 */
import type { Segmentation } from "../photo/segmentation.ts";
import type { NoiseModel } from "./calibration.ts";
import { type Comparison, MOMENTS } from "./comparison.ts";
import { localWarp, NO_ANCHOR, projectToEpipolarLine, WARP_SIZE, type WarpModel } from "./warps.ts";

/** Weak, since an object may deform or vary in depth between its matches. */
const OBJECT_REGULARISATION: Regularisation = { stiffness: 0.01, maxSteps: 2 };

/** Cells. A plane's stiffness is (PLANE_NOISE / its noise scale)². */
const PLANE_NOISE = 0.15;

const MAX_CANDIDATES = 3;

/** A cost below `stop` ends the search, and a warp below `propagate` is offered to neighbours. */
const COST = { stop: -1.2, propagate: -0.7 };

export class WarpSearch {
  readonly costs: Float32Array;
  /** The best local warp of each superpixel. */
  readonly found: Float32Array;
  private readonly regularisation: Regularisation;
  private readonly warp = new Float64Array(WARP_SIZE);
  /** u and v of the warps that were tried for this superpixel. */
  private readonly tried = new Float64Array(2 * MAX_CANDIDATES);
  private tries = 0;

  constructor(
    private readonly segmentation: Segmentation,
    private readonly warps: WarpModel,
    private readonly comparison: Comparison,
    private readonly noiseModel: NoiseModel,
  ) {
    this.costs = new Float32Array(segmentation.superpixels.count).fill(Infinity);
    this.found = new Float32Array(WARP_SIZE * segmentation.superpixels.count).fill(NaN);
    const stiffness = (PLANE_NOISE / Math.max(warps.scale, PLANE_NOISE / 10)) ** 2;
    this.regularisation = warps.offsets ? OBJECT_REGULARISATION : { stiffness, maxSteps: 1 };
  }

  /** Visit superpixels outwards from the anchors. `nearest` is the anchor of each. */
  visit(s: number, nearest: Int32Array): void {
    const { starts, neighbours } = this.segmentation.graph;
    const { isPlanar, offsets, fundamental } = this.warps;
    this.tries = 0;
    if (isPlanar) this.tryAnchor(s, NO_ANCHOR);
    if (!offsets) return;
    this.tryAnchor(s, nearest[s]);
    // Without the epipolar constraint, a propagated warp could drift off its object.
    if (fundamental) this.tryBestNeighbour(s);
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      const anchor = nearest[neighbours[edge]];
      if (anchor !== nearest[s] && anchor !== NO_ANCHOR) this.tryAnchor(s, anchor);
    }
  }

  private isDone(s: number): boolean {
    return this.tries === MAX_CANDIDATES || this.costs[s] < COST.stop;
  }

  private tryAnchor(s: number, anchor: number): void {
    const { centres } = this.segmentation.superpixels;
    if (this.isDone(s)) return;
    if (localWarp(this.warps, anchor, centres[2 * s], centres[2 * s + 1], this.warp)) this.try(s);
  }

  private tryBestNeighbour(s: number): void {
    const { costs, warp } = this;
    const { starts, neighbours } = this.segmentation.graph;
    const { centres } = this.segmentation.superpixels;
    let best = neighbours[starts[s]];
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      if (costs[neighbours[edge]] < costs[best]) best = neighbours[edge];
    }
    if (this.isDone(s) || !(costs[best] < COST.propagate)) return;
    for (let i = 0; i < WARP_SIZE; i++) warp[i] = this.found[WARP_SIZE * best + i];
    const dx = centres[2 * s] - centres[2 * best];
    const dy = centres[2 * s + 1] - centres[2 * best + 1];
    warp[0] += warp[2] * dx + warp[3] * dy;
    warp[1] += warp[4] * dx + warp[5] * dy;
    this.try(s);
  }

  /** Skips a warp within a cell of an earlier one, which would converge to the same position. */
  private try(s: number): void {
    const { warp, tried } = this;
    const { centres } = this.segmentation.superpixels;
    const { fundamental } = this.warps;
    if (fundamental) projectToEpipolarLine(fundamental, centres[2 * s], centres[2 * s + 1], warp);
    for (let i = 0; i < this.tries; i++) {
      if (Math.abs(tried[2 * i] - warp[0]) + Math.abs(tried[2 * i + 1] - warp[1]) < 1) return;
    }
    tried[2 * this.tries] = warp[0];
    tried[2 * this.tries + 1] = warp[1];
    const cost = alignLocally(this.comparison, s, warp, this.noiseModel, this.regularisation);
    if (this.tries++ > 0 && cost >= this.costs[s]) return;
    this.costs[s] = cost;
    for (let i = 0; i < WARP_SIZE; i++) this.found[WARP_SIZE * s + i] = warp[i];
  }
}

/** Limits how far a local warp moves from its prediction. */
export interface Regularisation {
  /** The penalty on a shift of one cell, relative to the template's gradient energy. */
  readonly stiffness: number;
  readonly maxSteps: number;
}

/** At this ratio of residual to texture, patches are as likely aligned as not. */
const EVEN_ODDS = 0.5;

/** Cells. The linearisation holds up to `max`, and a step under `min` counts as converged. */
const STEP = { max: 1, min: 0.3 };

/**
 * Refines a local warp's translation by damped Lucas–Kanade steps, and returns
 *
 *   cost = log[(residual + shift penalty + w · colour error + noise) / (EVEN_ODDS · texture + noise)]
 *
 * It is negative if texture aligns, positive if texture or colour differs, 0 for two textureless
 * patches of one colour, and infinite outside the other photo.
 */
function alignLocally(
  comparison: Comparison,
  s: number,
  warp: Float64Array,
  { noise, colourWeight }: NoiseModel,
  { stiffness, maxSteps }: Regularisation,
): number {
  const { moments } = comparison.templates;
  const at = MOMENTS * s;
  const damping = stiffness * (moments[at + 1] + moments[at + 3] + noise);
  const xx = moments[at + 1] + damping;
  const xy = moments[at + 2];
  const yy = moments[at + 3] + damping;
  const determinant = xx * yy - xy * xy;
  let shiftX = 0,
    shiftY = 0,
    best = Infinity;
  for (let step = 0; comparison.compare(s, warp); step++) {
    const penalty = damping * (shiftX * shiftX + shiftY * shiftY);
    const error = comparison.residual + penalty + colourWeight * comparison.colourError;
    const cost = Math.log((error + noise) / (EVEN_ODDS * comparison.texture + noise));
    if (!(cost < best)) break;
    best = cost;
    const descentX = moments[at + 4] - comparison.correlationX - damping * shiftX;
    const descentY = moments[at + 5] - comparison.correlationY - damping * shiftY;
    // Cramer's rule: with ml-matrix, masks take about 10% longer.
    const dx = (yy * descentX - xy * descentY) / determinant;
    const dy = (xx * descentY - xy * descentX) / determinant;
    const length = Math.sqrt(dx * dx + dy * dy);
    if (step === maxSteps || length < STEP.min) break;
    const stepScale = Math.min(STEP.max / length, 1);
    shiftX += stepScale * dx;
    shiftY += stepScale * dy;
    warp[0] += stepScale * (warp[2] * dx + warp[3] * dy);
    warp[1] += stepScale * (warp[4] * dx + warp[5] * dy);
  }
  return best;
}
