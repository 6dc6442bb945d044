/**
 * Carries a thing's mask into a neighbouring frame. The thing and the background are each warped by their
 * own flow, so that a boundary, where the flow is least certain, is decided by colours and alignment.
 */
import { runPixelLoop } from "../../kernels/pixel-kernel.ts";
import { align, type Alignment } from "../../masks/alignment/aligner.ts";
import { type Anchors, freeWarpModel, WARP_SIZE } from "../../masks/alignment/warps.ts";
import { CENTRE, MEANS, type Segmentation, superpixelAt } from "../../masks/segmentation.ts";
import { cellAt, OFF_PHOTO } from "../../matching/working-image.ts";
import { median } from "../../order-statistics.ts";
import { anchorsIn, type FlowGrid } from "../motion/flow-grid.ts";
import type { Claim } from "./claims.ts";
import { cellsIn, spread, superpixelsWhere } from "./regions.ts";
import { colourOdds, type Thing } from "./thing.ts";

/** The labelled frame that masks come from. */
export interface Source {
  readonly frame: Segmentation;
  readonly labels: Uint16Array;
  /** From the frame that is being labelled to this one. */
  readonly flow: FlowGrid;
}

export const CUES = 18;
export const WEIGHTS = Float32Array.from([
  -0.22, 0.94, 0.76, -0.11, 0.0, 0.7, -0.3, 0.84, -0.45, 0.0, -0.31, 0.32, -0.3, -0.0, 0.58, 0.05,
  -0.33, 0.47,
]);

/** Added to a likeness before its logarithm is taken. */
const MIN_LIKENESS = 0.01;

/** Cells. A patch this near a thing may follow the thing, so it says nothing of the background. */
const PATCH_REACH = 3;

/** Superpixel sides: how far from its anchors a thing is aligned, and how far beyond its warped mask it may reach. */
const REACH = { aligned: 25, grown: 3 };

/** Cells. A thing's anchor moves if it is this far from the background's warp. */
const MIN_MOTION = 0.5;

export class Transfer {
  readonly #background: Alignment;

  constructor(
    private readonly frame: Segmentation,
    private readonly source: Source,
  ) {
    const isClear = (u: number, v: number): boolean =>
      [-PATCH_REACH, PATCH_REACH].every(
        (by) => !this.#labelAt(u + by, v + by) && !this.#labelAt(u + by, v - by),
      );
    const anchors = anchorsIn(frame, source.flow, (u, v) => !this.#labelAt(u, v) && isClear(u, v));
    const still = { superpixels: [0], matches: [0, 0, 0, 0] };
    this.#background = this.#align(anchors.superpixels.length > 0 ? anchors : still, true);
  }

  /** `more` are superpixels to judge besides those near the warped mask. */
  claim(thing: Thing, more: readonly number[] = []): Claim {
    const { cells, cues } = this.cues(thing, more);
    const odds = new Float32Array(cells.length);
    for (let i = 0; i < cells.length; i++) {
      let sum = 0;
      for (let k = 0; k < CUES; k++) sum += WEIGHTS[k] * cues[CUES * i + k];
      odds[i] = sum;
    }
    return { label: thing.label, cells, odds };
  }

  cues(thing: Thing, more: readonly number[] = []): { cells: Int32Array; cues: Float32Array } {
    const { frame } = this;
    const anchors = this.#anchorsOf(thing);
    const own = this.#align(anchors, false);
    const background = this.#background;
    const landed = superpixelsWhere(
      frame,
      (s) => this.#labelAt(own.warps[WARP_SIZE * s], own.warps[WARP_SIZE * s + 1]) === thing.label,
    );
    const near = spread(frame.graph, [...landed, ...anchors.superpixels], REACH.grown);
    const cells = cellsIn(frame, [...new Set([...near, ...spread(frame.graph, more, 1)])]);
    const moved = anchors.superpixels.filter((s) => {
      const offset = (at: number): number => own.warps[at] - background.warps[at];
      return Math.hypot(offset(WARP_SIZE * s), offset(WARP_SIZE * s + 1)) > MIN_MOTION;
    });
    const activity = moved.length / Math.max(1, anchors.superpixels.length);
    const a = this.#compare(cells, own, thing.label);
    const b = this.#compare(cells, background, 0);
    const colour = colourOdds(thing, frame.image, cells);
    const cues = new Float32Array(CUES * cells.length);
    const log = (it: number): number => Math.log(it + MIN_LIKENESS);
    const bounded = (cost: number): number =>
      cost === Infinity ? 0 : Math.min(1.5, Math.max(-2, cost));
    for (let i = 0; i < cells.length; i++) {
      const s = frame.superpixels.superpixelOfCell[cells[i]];
      let k = CUES * i;
      cues[k++] = 1;
      cues[k++] = a[6 * i];
      cues[k++] = log(a[6 * i + 1]);
      cues[k++] = log(a[6 * i + 2]);
      cues[k++] = a[6 * i + 3];
      cues[k++] = log(a[6 * i + 4]);
      cues[k++] = log(a[6 * i + 5]);
      cues[k++] = b[6 * i];
      cues[k++] = log(b[6 * i + 1]);
      cues[k++] = log(b[6 * i + 2]);
      cues[k++] = log(b[6 * i + 4]);
      cues[k++] = colour[i];
      cues[k++] = activity * Math.min(0, bounded(own.costs[s]));
      cues[k++] = activity * Math.max(0, bounded(own.costs[s]));
      cues[k++] = activity * Math.min(0, bounded(background.costs[s]));
      cues[k++] = activity * Math.max(0, bounded(background.costs[s]));
      cues[k++] = Math.log(1 + Math.min(own.distances[s], REACH.aligned));
      cues[k] = Math.log(1 + Math.min(background.distances[s], REACH.aligned));
    }
    return { cells, cues };
  }

  #labelAt(u: number, v: number): number | undefined {
    return this.source.labels[cellAt(this.source.frame.image, u, v)];
  }

  /** A thing that the flow has lost is taken to go on as it did. */
  #anchorsOf({ label, centre, velocity }: Thing): Anchors {
    const { frame, source } = this;
    const anchors = anchorsIn(frame, source.flow, (u, v) => this.#labelAt(u, v) === label);
    if (anchors.superpixels.length > 0) return anchors;
    const [x, y] = centre.map((it, axis) => it + velocity[axis]);
    const s = superpixelAt(frame, x, y);
    return s === OFF_PHOTO ? anchors : { superpixels: [s], matches: [x, y, ...centre] };
  }

  #align(anchors: Anchors, isBackground: boolean): Alignment {
    const { count } = this.frame.superpixels;
    if (anchors.superpixels.length === 0) {
      const far = new Float32Array(count).fill(Infinity);
      const warps = new Float32Array(WARP_SIZE * count).fill(NaN);
      return { anchorCount: 0, distances: far, costs: far, warps };
    }
    const { superpixels, matches } = anchors;
    const [dx, dy] = [0, 1].map((axis) =>
      median(superpixels.map((_, i) => matches[4 * i + 2 + axis] - matches[4 * i + axis])),
    );
    const model = freeWarpModel(anchors, [1, 0, dx, 0, 1, dy, 0, 0, 1]);
    const reach = isBackground ? Infinity : REACH.aligned;
    return align(this.frame, this.source.frame, model, isBackground, reach);
  }

  /** Where an alignment does not reach, the background's stands in. */
  #compare(cells: Int32Array, alignment: Alignment, label: number): Float32Array {
    const { image, superpixels } = this.frame;
    const places = new Float32Array(2 * cells.length);
    for (let i = 0; i < cells.length; i++) {
      const s = superpixels.superpixelOfCell[cells[i]];
      const at = WARP_SIZE * s;
      const { warps } = Number.isNaN(alignment.warps[at]) ? this.#background : alignment;
      const dx = (cells[i] % image.width) - superpixels.means[MEANS * s + CENTRE];
      const dy = Math.floor(cells[i] / image.width) - superpixels.means[MEANS * s + CENTRE + 1];
      places[2 * i] = warps[at] + warps[at + 2] * dx + warps[at + 3] * dy || 0;
      places[2 * i + 1] = warps[at + 1] + warps[at + 4] * dx + warps[at + 5] * dy || 0;
    }
    const found = new Float32Array(6 * cells.length);
    // prettier-ignore
    runPixelLoop("compareVicinities", [
      image.colours, this.source.frame.image.colours, image.width, image.height,
      this.source.labels, label, cells, cells.length, places,
    ], [found]);
    return found;
  }
}
