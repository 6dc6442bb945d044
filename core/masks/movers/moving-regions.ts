/** Labels both photos as moving or still by their flow, and weighs the evidence for each moving region. */
import { invertHomography } from "../../geometry/two-view.ts";
import { align, type Alignment } from "../alignment/aligner.ts";
import { type Anchors, freeWarpModel } from "../alignment/warps.ts";
import {
  type AnchorTrust,
  labelObjects,
  type ObjectLabelling,
} from "../labelling/label-objects.ts";
import { componentsOf, insetOf, type Segmentation, SIDE, superpixelAt } from "../segmentation.ts";
import type { BackgroundMotion } from "./background-motion.ts";
import { type Deviations, MOVING_ABOVE, STILL_BELOW } from "./deviations.ts";
import type { Vector } from "./vectors.ts";

/** One photo's vectors, judged against the background's motion. */
export interface ViewFlow {
  readonly segmentation: Segmentation;
  readonly vectors: readonly Vector[];
  readonly deviations: Deviations;
}

export interface Region {
  readonly superpixels: readonly number[];
  /** False if it is too faint to be an object by itself. It may still be a piece of one. */
  readonly isSignificant: boolean;
}

/** What moves in the first photo. The arrays have an entry for each of its superpixels. */
export interface MovingRegions {
  readonly regions: readonly Region[];
  /** The moving corners that start in it and end in a moving region of the other photo, the best first. */
  readonly corners: readonly (readonly Vector[])[];
  /** Under the flow of the moving vectors. */
  readonly alignment: Alignment;
  /** Whether the background explains it: by its motion, or as water or leaves. */
  isExplained(s: number): boolean;
  /** The superpixels of each moving region of the second photo. */
  regionsInOther(): number[][];
}

/** The columns of the labelling. */
const [STILL, MOVING] = [1, 2];

/** What a moving anchor gains, and what it gains if a corner there is this far off its epipolar line. */
const ANCHOR_GAIN = { moving: 1, offLine: 3, deviation: 1.8 };

/** Null if a photo has no still vectors or no moving ones. `detail` is the fit's, from −1 to 1. */
export function findMovingRegions(
  views: readonly ViewFlow[],
  motion: BackgroundMotion,
  detail: number,
): MovingRegions | null {
  const anchors = views.map(anchorsOfKinds);
  if (anchors.flat().some(({ superpixels }) => superpixels.length < 2)) return null;
  const alignments = views.map(({ segmentation }, view) => {
    const h = view === 0 ? motion.plane : invertHomography(motion.plane);
    return anchors[view].map((ofKind, kind) =>
      align(segmentation, views[1 - view].segmentation, freeWarpModel(ofKind, h), kind === 0),
    );
  });
  const evidence = views.map(({ segmentation }, view) => ({
    segmentation,
    alignments: [null, ...alignments[view]],
  }));
  const labellings = labelObjects(evidence, STILL, views.map(trustIn));
  const [{ segmentation, vectors, deviations }, other] = views;
  const [[still, moving]] = alignments;
  const { chosen, restless } = labellings[0];

  const held = Array.from(chosen, (): number[] => []);
  vectors.forEach(({ x, y }, index) => held[superpixelAt(segmentation, x, y)].push(index));
  const moves = (index: number): boolean =>
    deviations.total[index] > MOVING_ABOVE &&
    labellings[1].chosen[superpixelAt(other.segmentation, vectors[index].u, vectors[index].v)] ===
      MOVING;

  const candidates = movingComponents(segmentation, chosen).map((superpixels) => {
    const all = superpixels.flatMap((s) => held[s]);
    const moved = all.filter(moves);
    const corners = moved.filter((index) => vectors[index].isCorner);
    return {
      superpixels,
      movingShare: moved.length / all.length,
      restless: meanOver(superpixels, (s) => restless[s]),
      advantage: meanOver(
        superpixels,
        (s) => Math.min(1, still.costs[s]) - Math.min(1, moving.costs[s]),
      ),
      corners: corners.map((index) => vectors[index]),
      offLine: corners.filter((index) => deviations.offLine[index] > MOVING_ABOVE).length,
      ...shapeOf(superpixels, segmentation, labellings[0]),
    };
  });
  const trustsDepth = motion.isStill || isShallowAndClear(deviations, still, chosen);
  const plausible = candidates.filter((each) => isPlausible(each, trustsDepth, motion.isStill));
  const strongest = Math.max(...plausible.map(({ gain }) => gain));
  const leastGain =
    DETAIL_FACTOR ** -detail * Math.max(MIN_GAIN.own, MIN_GAIN.ofStrongest * strongest);
  return {
    regions: candidates.map((each) => ({
      superpixels: each.superpixels,
      isSignificant: plausible.includes(each) && each.gain > leastGain,
    })),
    corners: held.map((indices, s) => {
      if (chosen[s] !== MOVING) return [];
      const corners = indices.filter((index) => vectors[index].isCorner && moves(index));
      return corners.map((index) => vectors[index]).sort((a, b) => errorOf(a) - errorOf(b));
    }),
    alignment: moving,
    isExplained: (s) => chosen[s] === STILL && (still.costs[s] < 0 || restless[s] > 0.5),
    regionsInOther: () => movingComponents(other.segmentation, labellings[1].chosen),
  };
}

function movingComponents({ graph }: Segmentation, chosen: Int32Array): number[][] {
  return componentsOf(graph, (s, next) => chosen[s] === MOVING && chosen[next] === MOVING).filter(
    ([first]) => chosen[first] === MOVING,
  );
}

function meanOver(superpixels: readonly number[], valueOf: (s: number) => number): number {
  return superpixels.reduce((sum, s) => sum + valueOf(s), 0) / superpixels.length;
}

/** Vectors are only evidence, where labelled matches are decisions. One that no depth explains is stronger. */
function trustIn({ segmentation, vectors, deviations }: ViewFlow): AnchorTrust {
  const offLine = vectors.filter(
    ({ isCorner }, index) => isCorner && deviations.offLine[index] > ANCHOR_GAIN.deviation,
  );
  const certain = new Set(offLine.map(({ x, y }) => superpixelAt(segmentation, x, y)));
  return { gainAt: (s) => ANCHOR_GAIN[certain.has(s) ? "offLine" : "moving"], isFirm: false };
}

/** A keypoint comes before any patch. */
function errorOf({ row, residual, xx, yy }: Vector): number {
  return row >= 0 ? 0 : (residual + 1) / (xx + yy);
}

/** The best still vector of each superpixel that has one, and the best moving one. */
function anchorsOfKinds({ segmentation, vectors, deviations }: ViewFlow): Anchors[] {
  const [still, moving] = [new Map<number, Vector>(), new Map<number, Vector>()];
  vectors.forEach((vector, index) => {
    const deviation = deviations.total[index];
    if (deviation >= STILL_BELOW && deviation <= MOVING_ABOVE) return;
    const best = deviation < STILL_BELOW ? still : moving;
    const s = superpixelAt(segmentation, vector.x, vector.y);
    const earlier = best.get(s);
    if (!earlier || errorOf(vector) < errorOf(earlier)) best.set(s, vector);
  });
  // On a repeated pattern the flow can slip, where a keypoint does not.
  for (const [s, { row }] of moving)
    if (row < 0 && (still.get(s)?.row ?? -1) >= 0) moving.delete(s);
  return [still, moving].map((best) => {
    const matches: number[] = [];
    for (const { x, y, u, v } of best.values()) matches.push(x, y, u, v);
    return { superpixels: [...best.keys()], matches };
  });
}

interface Shape {
  /** How much lower the energy is with the region than without it. */
  readonly gain: number;
  /** The length of its outline on the photo's border, over that of the rest. */
  readonly openness: number;
  /** Superpixel sides from the border to its innermost point. */
  readonly depth: number;
}

function shapeOf(
  superpixels: readonly number[],
  segmentation: Segmentation,
  { chosen, table }: ObjectLabelling,
): Shape {
  const { starts, neighbours, weights, boundaries } = segmentation.graph;
  let [gain, open, closed, depth] = [0, 0, 0, 0];
  for (const s of superpixels) {
    const inset = insetOf(segmentation, s);
    gain += table[3 * s + STILL] - table[3 * s + MOVING];
    depth = Math.max(depth, inset);
    if (inset < 1) open += SIDE;
    for (let edge = starts[s]; edge < starts[s + 1]; edge++) {
      if (chosen[neighbours[edge]] === MOVING) continue;
      gain -= weights[edge];
      closed += boundaries[edge];
    }
  }
  return { gain, openness: open / closed, depth };
}

/** A region must gain this much, and this share of the strongest one's gain: a crowd sways a little. */
const MIN_GAIN = { own: 3, ofStrongest: 0.05 };

/** The factor by which either end of the "fewer ↔ more" setting scales that. */
const DETAIL_FACTOR = 6;

const MIN_CORNERS = 8;

/** The share of a thing's vectors that must move. More must if it has the colour of water. */
const MIN_MOVING_SHARE = { own: 0.3, ifRestless: 1.3, most: 0.8 };

/** Sky, water and ground lie along the border. A thing's outline is mostly inside the photo. A moving camera also has near ground there. */
const MAX_OPENNESS = { fixedCamera: 0.5, movingCamera: 0.3 };

/**
 * Where depth cannot be trusted, this many corners, and this share of them, must leave their epipolar
 * lines, and the region must have this advantage.
 */
const IN_DEPTH = { corners: 4, share: 0.05, advantage: 1 };

/** A time stamp or a logo lies within this many superpixel sides of the border, and moves under this many cells. */
const OVERLAY = { depth: 6, shift: 0.3 };

interface Candidate extends Shape {
  readonly movingShare: number;
  readonly restless: number;
  /** How much lower its mean alignment cost is under its own flow than under the background's. */
  readonly advantage: number;
  readonly corners: readonly Vector[];
  readonly offLine: number;
}

function isPlausible(
  { corners, ...region }: Candidate,
  trustsDepth: boolean,
  isStill: boolean,
): boolean {
  const fixed = corners.filter(({ x, y, u, v }) => Math.hypot(u - x, v - y) < OVERLAY.shift);
  const isOverlay = !isStill && region.depth < OVERLAY.depth && 2 * fixed.length > corners.length;
  return (
    corners.length >= MIN_CORNERS &&
    region.movingShare >
      Math.min(
        MIN_MOVING_SHARE.most,
        MIN_MOVING_SHARE.own + MIN_MOVING_SHARE.ifRestless * region.restless,
      ) &&
    region.openness < MAX_OPENNESS[isStill ? "fixedCamera" : "movingCamera"] &&
    !isOverlay &&
    (trustsDepth ||
      (region.offLine >= Math.max(IN_DEPTH.corners, IN_DEPTH.share * corners.length) &&
        region.advantage > IN_DEPTH.advantage))
  );
}

/** The most parallax in cells, and the largest share of the background whose alignment may exceed `cost`. */
const CLEAR_SCENE = { relief: 15, unaligned: 0.18, cost: -0.1 };

/**
 * Whether a flow beyond the background's range of depths is evidence of motion. In a deep scene, or
 * one that the flow follows badly, it is more likely a near thing or a repeated pattern.
 */
function isShallowAndClear(
  { relief }: Deviations,
  { costs }: Alignment,
  chosen: Int32Array,
): boolean {
  const inView = costs.filter((cost, s) => cost < Infinity && chosen[s] === STILL);
  const unaligned = inView.filter((cost) => cost > CLEAR_SCENE.cost);
  return relief < CLEAR_SCENE.relief && unaligned.length < CLEAR_SCENE.unaligned * inView.length;
}
