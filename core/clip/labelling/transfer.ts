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
import { searchByColour } from "./colour-search.ts";
import { cellsIn, spread, superpixelsWhere } from "./regions.ts";
import { colourOdds, isRemnant, type Thing } from "./thing.ts";

/** The labelled frame that masks come from. */
export interface Source {
  readonly frame: Segmentation;
  readonly labels: Uint16Array;
  /** From the frame that is being labelled to this one. */
  readonly flow: FlowGrid;
}

/**
 * A cell's log odds are a weighted sum of cues, each read under the thing's warp and under the background's.
 * The weights are a logistic regression's, on round trips between video frames and on generated clips.
 */
const WEIGHTS = {
  bias: -2.64,
  /** The log odds of its colour, over time. */
  colour: 0.55,
  /** The label's share where the warp puts the cell. Background there means that it was not just uncovered. */
  share: { own: 1.08, background: 0.92 },
  /** The log likeness of its colour to the label's cells there, to those around, and to the other cells around. */
  near: { own: 0.43, background: -0.56 },
  wide: { own: 0.44, background: -0.25 },
  wideOthers: { own: -0.27, background: 0 },
  /** How well its superpixel's texture aligns, times the share of the thing that moves. */
  aligned: { own: 0.64, background: -0.74 },
  /** The log geodesic distance from a flow vector of the label. */
  distance: { own: -0.23, background: 0.37 },
};

/** An alignment cost below this is no better. */
const BEST_ALIGNMENT = -2;

/** Added to a likeness before its logarithm is taken. */
const MIN_LIKENESS = 0.01;

/** Cells. A patch this near a thing may follow the thing, so it says nothing of the background. */
const PATCH_REACH = 3;

/** Superpixel sides: how far from its anchors a thing is aligned, and how far beyond its warped mask it may reach. */
const REACH = { aligned: 25, grown: 3 };

/** Cells. A thing's anchor moves if it is this far from the background's warp. */
const MIN_MOTION = 0.5;

/**
 * A thing is in motion if this share of its anchors is. Its still ones are then left out: they are mostly
 * background that it has picked up, and would hold that in its mask for ever.
 */
const IN_MOTION = 0.5;

/** The log odds for keeping the warped label, of a thing that is at rest. Its outline would wear off without. */
const AT_REST = 2.5;

/** The flow has lost a thing if it finds under this share of its area. */
const MIN_FOUND = 0.3;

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
  claim(thing: Thing, more: readonly number[]): Claim {
    const claim = this.#claimFrom(this.#anchorsOf(thing), thing, more);
    const area = claim.odds.filter((odds) => odds > 0).length;
    if (area > MIN_FOUND * thing.area) return claim;
    const hasChanged = (s: number): boolean => this.#background.costs[s] > 0;
    const found = searchByColour(thing, this.source.labels, this.frame, hasChanged);
    return found ? this.#claimFrom(found, thing, more) : claim;
  }

  #claimFrom(all: Anchors, thing: Thing, more: readonly number[]): Claim {
    const { frame } = this;
    const { label } = thing;
    const moving = this.#movingAmong(all);
    const activity = moving.superpixels.length / Math.max(1, all.superpixels.length);
    const anchors = activity > IN_MOTION ? moving : all;
    // What is left at rest of a thing that has gone is a piece of what hid it.
    if (anchors.superpixels.length === 0 || (anchors === all && isRemnant(thing)))
      return { label, cells: new Int32Array(), odds: new Float32Array() };
    const own = this.#align(anchors, false);
    const landed = superpixelsWhere(
      frame,
      (s) => this.#labelAt(own.warps[WARP_SIZE * s], own.warps[WARP_SIZE * s + 1]) === label,
    );
    const near = spread(frame.graph, [...landed, ...anchors.superpixels], REACH.grown);
    const cells = cellsIn(frame, [...new Set([...near, ...spread(frame.graph, more, 1)])]);
    const odds = colourOdds(thing, frame.image, cells).map(
      (it) => WEIGHTS.bias + WEIGHTS.colour * it,
    );
    const claim = { label, cells, odds };
    this.#addCues(claim, own, "own", activity);
    this.#addCues(claim, this.#background, "background", activity);
    return claim;
  }

  #addCues(
    { label, cells, odds }: Claim,
    alignment: Alignment,
    side: "own" | "background",
    activity: number,
  ): void {
    const { image, superpixels } = this.frame;
    const places = new Float32Array(2 * cells.length);
    for (let i = 0; i < cells.length; i++) {
      const s = superpixels.superpixelOfCell[cells[i]];
      // Where a thing's alignment does not reach, the background's stands in.
      const { warps } = alignment.distances[s] < Infinity ? alignment : this.#background;
      this.#warp(
        warps,
        s,
        cells[i] % image.width,
        Math.floor(cells[i] / image.width),
        places,
        2 * i,
      );
    }
    const found = new Float32Array(4 * cells.length);
    // prettier-ignore
    runPixelLoop("compareVicinities", [
      image.colours, this.source.frame.image.colours, image.width, image.height,
      this.source.labels, side === "own" ? label : 0, cells, cells.length, places,
    ], [found]);
    const ofSuperpixel = alignment.costs.map(
      (cost, s) =>
        WEIGHTS.aligned[side] * activity * -Math.min(0, Math.max(BEST_ALIGNMENT, cost)) +
        WEIGHTS.distance[side] * Math.log(1 + Math.min(alignment.distances[s], REACH.aligned)),
    );
    const [share, near, wide, wideOthers] = (["share", "near", "wide", "wideOthers"] as const).map(
      (cue) => WEIGHTS[cue][side],
    );
    const resting = side === "own" ? AT_REST * Math.max(0, 1 - activity / IN_MOTION) : 0;
    for (let i = 0; i < cells.length; i++) {
      odds[i] +=
        resting * (2 * found[4 * i] - 1) +
        ofSuperpixel[superpixels.superpixelOfCell[cells[i]]] +
        share * found[4 * i] +
        near * Math.log(found[4 * i + 1] + MIN_LIKENESS) +
        wide * Math.log(found[4 * i + 2] + MIN_LIKENESS) +
        wideOthers * Math.log(found[4 * i + 3] + MIN_LIKENESS);
    }
  }

  /** Writes where the local warp of superpixel s puts a point. */
  #warp(warps: Float32Array, s: number, x: number, y: number, out: Float32Array, to: number): void {
    const { means } = this.frame.superpixels;
    const dx = x - means[MEANS * s + CENTRE];
    const dy = y - means[MEANS * s + CENTRE + 1];
    const at = WARP_SIZE * s;
    out[to] = warps[at] + warps[at + 2] * dx + warps[at + 3] * dy || 0;
    out[to + 1] = warps[at + 1] + warps[at + 4] * dx + warps[at + 5] * dy || 0;
  }

  #movingAmong({ superpixels, matches }: Anchors): Anchors {
    const moving: Anchors = { superpixels: [], matches: [] };
    const still = new Float32Array(2);
    superpixels.forEach((s, i) => {
      const [x, y, u, v] = matches.slice(4 * i, 4 * i + 4);
      this.#warp(this.#background.warps, s, x, y, still, 0);
      if (Math.hypot(u - still[0], v - still[1]) < MIN_MOTION) return;
      moving.superpixels.push(s);
      moving.matches.push(x, y, u, v);
    });
    return moving;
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
    const { superpixels, matches } = anchors;
    const [dx, dy] = [0, 1].map((axis) =>
      median(superpixels.map((_, i) => matches[4 * i + 2 + axis] - matches[4 * i + axis])),
    );
    const model = freeWarpModel(anchors, [1, 0, dx, 0, 1, dy, 0, 0, 1]);
    const reach = isBackground ? Infinity : REACH.aligned;
    return align(this.frame, this.source.frame, model, isBackground, reach);
  }
}
