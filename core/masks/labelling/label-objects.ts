/**
 * Labels the superpixels of both photos with objects, by a Potts energy in each:
 *
 *   E(l) = Σₛ areaₛ (motion + hole + colour + agreement)(s, lₛ) + Σₛₜ wₛₜ [lₛ ≠ lₜ]
 *
 * Where the background's motion fails to align a superpixel, either it moved, or what moved covers it
 * in the other photo. Only that photo's labels tell which, so the two are solved in turn, with colour
 * models that both share. What no object claims is background, so its mask has no holes.
 */
import { OFF_PHOTO } from "../../matching/working-image.ts";
import type { Alignment } from "../alignment/aligner.ts";
import { WARP_SIZE } from "../alignment/warps.ts";
import { insetOf, type Segmentation, SIDE, solvePotts, superpixelAt } from "../segmentation.ts";
import { colourBins, ColourHistogram } from "./colour-histogram.ts";
import { CHANCE_LEVEL, NONE, NOT_SEARCHED, type ViewEvidence } from "./evidence.ts";

export interface ObjectLabelling {
  /** Each superpixel's column. */
  readonly chosen: Int32Array;
  /** The unary costs that it was chosen by. */
  readonly table: Float32Array;
  /** For each superpixel, from 0 to 1: whether it has the colour of water, leaves or the like. */
  readonly restless: Float32Array;
}

/** How the anchors of the objects count in one photo. */
export interface AnchorTrust {
  /** What a superpixel gains by taking the label of an anchor in it. */
  gainAt(s: number): number;
  /** Whether that holds even for the colours of water. */
  readonly isFirm: boolean;
}

/** Texture that aligns gains `weight` for each unit of its cost below chance, down to `floor`. */
const ALIGNED = { background: { weight: 1.4, floor: -2.5 }, object: { weight: 1.1, floor: -1.6 } };

/** A limb may fail to align under its own object's motion, so that costs little. */
const UNALIGNED_OBJECT = 0.4;

/** What the background pays for a superpixel that it fails to align, and the share waived if an object covers it. */
const HOLE = { weight: 2, max: 0.9, covered: 0.85 };

const AT_BACKGROUND_ANCHOR = 0.45;

/** slope · log(1 + d / scale), with d the geodesic distance to an anchor, in superpixel sides. */
const DISTANCE = { scale: 4, object: 0.45, background: 0.1, max: 70 };

/** The prior cost of an object: anywhere, within `band` superpixel sides of the border, and for a restless colour. */
const PRIOR = { anywhere: 0.1, border: 0.4, band: 1.5, restless: 1.3 };

/** The share of the evidence for an object that a restless colour takes away. */
const RESTLESS_DISCOUNT = 0.5;

/** The gain if the other photo has the same object where a superpixel aligns well, and the cost if not. */
const AGREEMENT = { weight: 0.5, aligned: -0.5 };

/** Beside a background, no superpixel stays unlabelled. */
const UNLABELLED = 0.5;

const ROUNDS = 3;

/** What stays the same from round to round. The tables have a row for each superpixel. */
interface View extends ViewEvidence {
  readonly bins: Int32Array;
  readonly restless: Float32Array;
  readonly motionCosts: Float32Array;
  /** The superpixel of the other photo to which each column maps it, or `OFF_PHOTO`. */
  readonly targets: Int32Array;
  readonly holes: Float32Array;
  /** The distance to the nearest anchor of any object. */
  readonly objectDistances: Float32Array;
  readonly messages: Float32Array;
}

/** `background` is its column. If that is `NONE`, as on a plain table, the rest stays unlabelled. */
export function labelObjects(
  evidence: readonly ViewEvidence[],
  background: number,
  trusts: readonly AnchorTrust[],
): ObjectLabelling[] {
  const bins = evidence.map(({ segmentation }) => colourBins(segmentation.superpixels));
  const restless = restlessColours(evidence, bins, background);
  const views = evidence.map((own, view): View => {
    const known = { ...own, bins: bins[view], restless: restless[view] };
    const messages = new Float32Array(
      own.segmentation.graph.neighbours.length * own.alignments.length,
    );
    return {
      ...known,
      messages,
      ...motionEvidence(known, evidence[1 - view].segmentation, background, trusts[view]),
    };
  });
  const found: ObjectLabelling[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    const colours = round > 0 ? colourCosts(views, found, background) : null;
    for (const view of [1, 0]) {
      const { segmentation, messages } = views[view];
      const table = unaryCosts(views[view], background, found[1 - view]?.chosen, colours?.[view]);
      found[view] = {
        chosen: solvePotts(segmentation.graph, table, messages),
        table,
        restless: restless[view],
      };
    }
  }
  return found;
}

/**
 * A colour is half restless if `share` of its superpixels lie within `band` superpixel sides of the border
 * and have an alignment cost above `cost` there. `prior` superpixels count against that.
 */
const RESTLESS = { share: 0.07, band: 2, cost: -0.3, prior: 4 };

/** Water and leaves reach the border and fail to align there too, whereas a thing is mostly inside. */
function restlessColours(
  evidence: readonly ViewEvidence[],
  bins: readonly Int32Array[],
  background: number,
): Float32Array[] {
  const [all, unaligned] = [new ColourHistogram(), new ColourHistogram()];
  evidence.forEach(({ segmentation, alignments }, view) => {
    alignments[background]?.costs.forEach((cost, s) => {
      all.add(bins[view][s], 1);
      const isUnaligned = cost > RESTLESS.cost && cost < Infinity;
      if (isUnaligned && insetOf(segmentation, s) < RESTLESS.band) unaligned.add(bins[view][s], 1);
    });
  });
  return bins.map((own) =>
    Float32Array.from(own, (bin) => {
      const odds = (unaligned.near(bin) / (all.near(bin) + RESTLESS.prior) / RESTLESS.share) ** 2;
      return odds / (1 + odds);
    }),
  );
}

function motionEvidence(
  { segmentation, alignments, restless }: Pick<View, "segmentation" | "alignments" | "restless">,
  other: Segmentation,
  background: number,
  trust: AnchorTrust,
): Pick<View, "motionCosts" | "targets" | "holes" | "objectDistances"> {
  const { count } = segmentation.superpixels;
  const columns = alignments.length;
  const motionCosts = new Float32Array(count * columns).fill(NOT_SEARCHED);
  const targets = new Int32Array(count * columns).fill(OFF_PHOTO);
  const holes = new Float32Array(count);
  const objectDistances = new Float32Array(count).fill(Infinity);
  alignments.forEach((alignment, column) => {
    if (column === NONE) for (let s = 0; s < count; s++) motionCosts[s * columns] = 0;
    if (!alignment) return;
    const { costs, distances, warps } = alignment;
    const { weight, floor } = column === background ? ALIGNED.background : ALIGNED.object;
    for (let s = 0, at = column; s < count; s++, at += columns) {
      if (distances[s] === Infinity) continue;
      const isInView = costs[s] < Infinity;
      const cost = isInView ? costs[s] : 0;
      if (isInView)
        targets[at] = superpixelAt(other, warps[WARP_SIZE * s], warps[WARP_SIZE * s + 1]);
      const aligned = weight * Math.max(floor, Math.min(0, cost - CHANCE_LEVEL));
      const far = Math.log(1 + Math.min(distances[s], DISTANCE.max) / DISTANCE.scale);
      const isAnchor = distances[s] === 0;
      if (column === background) {
        motionCosts[at] =
          aligned + DISTANCE.background * far - (isAnchor ? AT_BACKGROUND_ANCHOR : 0);
        const unaligned = Math.min(HOLE.max, Math.max(0, cost - CHANCE_LEVEL));
        holes[s] = (1 - RESTLESS_DISCOUNT * restless[s]) * HOLE.weight * unaligned;
        continue;
      }
      const doubt = isAnchor && trust.isFirm ? 0 : restless[s];
      objectDistances[s] = Math.min(objectDistances[s], distances[s]);
      motionCosts[at] =
        (1 - RESTLESS_DISCOUNT * doubt) * (aligned - (isAnchor ? trust.gainAt(s) : 0)) +
        UNALIGNED_OBJECT * Math.min(1, Math.max(0, cost)) +
        DISTANCE.object * far +
        PRIOR.anywhere +
        PRIOR.restless * doubt +
        (insetOf(segmentation, s) < PRIOR.band ? PRIOR.border : 0);
    }
  });
  return { motionCosts, targets, holes, objectDistances };
}

/** `others` has the other photo's columns, and `colours` a table, once there has been a round to give them. */
function unaryCosts(
  view: View,
  background: number,
  others?: Int32Array,
  colours?: Float32Array,
): Float32Array {
  const { alignments, motionCosts, targets, holes } = view;
  const { count, starts } = view.segmentation.superpixels;
  const columns = alignments.length;
  const table = new Float32Array(count * columns);
  for (let s = 0, row = 0; s < count; s++, row += columns) {
    const area = (starts[s + 1] - starts[s]) / SIDE ** 2;
    const behind = targets[row + background];
    const covered = behind === OFF_PHOTO ? 0 : others ? Number(others[behind] !== background) : 0.5;
    const asBackground = motionCosts[row + background] + holes[s] * (1 - HOLE.covered * covered);
    for (let column = 0, at = row; column < columns; column++, at++) {
      let cost = column === background ? asBackground : asBackground + UNLABELLED;
      if (column !== NONE && column !== background) {
        cost = motionCosts[at] + (colours ? colours[at] : 0);
        if (
          others &&
          targets[at] !== OFF_PHOTO &&
          (alignments[column]?.costs[s] ?? 0) < AGREEMENT.aligned
        ) {
          cost += others[targets[at]] === column ? -AGREEMENT.weight : AGREEMENT.weight;
        }
      }
      table[at] = area * cost;
    }
  }
  return table;
}

/** The clamp is asymmetric: a colour that an object lacks says more than one that it has. */
const LOG_ODDS = { min: -1.8, max: 2.5 };

/** An object's superpixel counts this much in its colour model unless it is confident, so that an error does not reinforce itself. */
const UNCONFIRMED = 0.2;

/** Superpixel sides. The background counts half at this distance from an object. */
const SURROUND = 15;

/** For each photo a table of log odds, from colour histograms as in GrabCut (Rother et al., SIGGRAPH 2004). */
function colourCosts(
  views: readonly View[],
  found: readonly ObjectLabelling[],
  background: number,
): Float32Array[] {
  const columns = views[0].alignments.length;
  const histograms = Array.from({ length: columns }, () => new ColourHistogram());
  views.forEach(({ segmentation, alignments, bins, objectDistances }, view) => {
    const isAnchored = (own: Alignment | null, s: number): boolean =>
      own?.distances[s] === 0 && own.costs[s] < (alignments[background]?.costs[s] ?? Infinity);
    found[view].chosen.forEach((column, s) => {
      if (insetOf(segmentation, s) < PRIOR.band) histograms[background].add(bins[s], 1);
      if (column === NONE || column === background) {
        histograms[background].add(bins[s], 1 / (1 + (objectDistances[s] / SURROUND) ** 2));
      } else {
        histograms[column].add(bins[s], isAnchored(alignments[column], s) ? 1 : UNCONFIRMED);
      }
    });
  });
  return views.map(({ bins }) => {
    const table = new Float32Array(bins.length * columns);
    for (let column = NONE + 1; column < columns; column++) {
      for (let s = 0; column !== background && s < bins.length; s++) {
        const logOdds = histograms[background].logOdds(bins[s], histograms[column]);
        table[s * columns + column] = Math.min(Math.max(logOdds, LOG_ODDS.min), LOG_ODDS.max);
      }
    }
    return table;
  });
}
