/**
 * Labels the superpixels by minimising a Potts energy:
 *
 *   E(l) = Σₛ areaₛ (photometric + distance + colour − strokes)(s, lₛ) + Σₛₜ wₛₜ [lₛ ≠ lₜ]
 *
 * The unary costs are a table with a row for each superpixel. "Unlabelled" costs 0.
 */
import { SIDE, type Superpixels } from "../photo/superpixels.ts";
import { NONE, type ViewEvidence } from "./evidence.ts";
import { solvePotts } from "./potts.ts";

/** Returns each superpixel's column. A first labelling gives the colour models for a second. */
export function labelSuperpixels(evidence: ViewEvidence): Int32Array {
  const { graph, superpixels } = evidence.segmentation;
  const table = alignmentCosts(evidence).map((cost, at) => cost - evidence.strokeGains[at]);
  const messages = new Float32Array(graph.neighbours.length * evidence.alignments.length);
  const solve = (): Int32Array => solvePotts(graph, weightByArea(table, superpixels), messages);
  addColourCosts(table, evidence, solve());
  return solve();
}

function weightByArea(table: Float32Array, { count, starts }: Superpixels): Float32Array {
  const columns = table.length / count;
  const weighted = new Float32Array(table.length);
  for (let s = 0, at = 0; s < count; s++) {
    const area = (starts[s + 1] - starts[s]) / SIDE ** 2;
    for (let column = 0; column < columns; column++, at++) weighted[at] = area * table[at];
  }
  return weighted;
}

/**
 * The cost is truncated, since a highlight or a thin occluder spoils a superpixel under any
 * structure.
 */
const MAX_PHOTOMETRIC_COST = 0.7;

/** Streaks and soft shadows reach this cost under many wrong warps, so it is no evidence. */
const CHANCE_LEVEL = -0.2;

/** The cost of a superpixel that maps outside the other photo. */
const OUT_OF_VIEW = 0.3;

/** The distance term at an anchor, and right beside one. */
const AT_ANCHOR = -1.5;
const NEAR_ANCHOR = -0.5;

/**
 * The distance term grows by slope · log(1 + d / scale), with d in superpixel sides. So a
 * textureless wall takes the label of the matches on it, and a textureless sky none. The slope
 * rises by sizePenalty · log(the largest structure's anchors / this one's), since a small structure
 * ends sooner.
 */
const DISTANCE = { scale: 5, slope: 0.4, sizePenalty: 0.1 };

/** The cost beyond a structure's search radius. A stroke can outweigh it, but neighbours cannot. */
const NOT_SEARCHED = 4;

function alignmentCosts({ segmentation, alignments }: ViewEvidence): Float32Array {
  const { count } = segmentation.superpixels;
  const columns = alignments.length;
  const table = new Float32Array(count * columns).fill(NOT_SEARCHED);
  const maxAnchors = Math.max(...alignments.map((each) => each?.anchorCount ?? 0));
  for (let s = 0; s < count; s++) table[s * columns + NONE] = 0;
  alignments.forEach((alignment, column) => {
    if (!alignment) return;
    const { anchorCount, distances, costs } = alignment;
    const slope = DISTANCE.slope + DISTANCE.sizePenalty * Math.log(maxAnchors / anchorCount);
    for (let s = 0; s < count; s++) {
      if (distances[s] === Infinity) continue;
      const distanceCost = slope * Math.log(1 + distances[s] / DISTANCE.scale);
      table[s * columns + column] =
        photometricCost(costs[s]) + (distances[s] === 0 ? AT_ANCHOR : NEAR_ANCHOR + distanceCost);
    }
  });
  return table;
}

function photometricCost(alignmentCost: number): number {
  if (alignmentCost === Infinity) return OUT_OF_VIEW;
  return alignmentCost > 0
    ? Math.min(alignmentCost, MAX_PHOTOMETRIC_COST)
    : Math.min(alignmentCost - CHANCE_LEVEL, 0);
}

/** Grey levels along each side of a bin of the colour histograms. */
const BIN = 12;

/** Bins along each axis, with one of padding at both ends. Extreme colours share the outer bins. */
const BINS = 24;

/** Added to a colour's frequency inside and outside a structure. */
const MIN_FREQUENCY = 0.003;

/**
 * A colour model is learnt only from anchors, strokes and superpixels below this cost, so that an
 * error does not reinforce itself.
 */
const CONFIDENT_COST = -1.5;

const COLOUR_WEIGHT = 0.5;

/** The clamp is asymmetric: a colour that a structure lacks says more than one that it has. */
const LOG_ODDS = { min: -1, max: 3 };

/** A 3 × 3 × 3 kernel whose weight halves along each axis. */
const SMOOTHING_KERNEL = Array.from({ length: 27 }, (_, at) => {
  const [a, b, c] = [9, 3, 1].map((step) => (Math.floor(at / step) % 3) - 1);
  return { offset: (a * BINS + b) * BINS + c, weight: 2 ** -(a * a + b * b + c * c) };
});

/**
 * Adds the log odds from a colour histogram for each structure, as in GrabCut (Rother et al.,
 * SIGGRAPH 2004). `chosen` is the first labelling.
 */
function addColourCosts(
  table: Float32Array,
  { segmentation, alignments, strokeGains }: ViewEvidence,
  chosen: Int32Array,
): void {
  const { count, colours } = segmentation.superpixels;
  const binOf = (position: number): number => Math.min(Math.max(Math.round(position), 1), BINS - 2);
  const bins = chosen.map((_, s) => {
    const [luma, red, blue] = [colours[3 * s], colours[3 * s + 1], colours[3 * s + 2]];
    const plane = binOf(1 + luma / BIN) * BINS + binOf(BINS / 2 + red / BIN);
    return plane * BINS + binOf(BINS / 2 + blue / BIN);
  });
  const all = histogramOf(bins);
  for (let column = NONE + 1; column < alignments.length; column++) {
    const alignment = alignments[column];
    const isConfident = (s: number): boolean =>
      alignment?.distances[s] === 0 ||
      (alignment?.costs[s] ?? 0) < CONFIDENT_COST ||
      strokeGains[s * alignments.length + column] > 0;
    const members = bins.filter((_, s) => chosen[s] === column);
    const confident = bins.filter((_, s) => chosen[s] === column && isConfident(s));
    const [ofMembers, ofConfident] = [members, confident].map(histogramOf);
    for (let s = 0; s < count; s++) {
      const inside = ofConfident[bins[s]] / (confident.length + 1);
      const outside = (all[bins[s]] - ofMembers[bins[s]]) / (count - members.length + 1);
      const logOdds = Math.log((outside + MIN_FREQUENCY) / (inside + MIN_FREQUENCY));
      table[s * alignments.length + column] +=
        COLOUR_WEIGHT * Math.min(Math.max(logOdds, LOG_ODDS.min), LOG_ODDS.max);
    }
  }
}

function histogramOf(bins: Int32Array): Float32Array {
  const counts = new Float32Array(BINS ** 3);
  for (const { offset, weight } of SMOOTHING_KERNEL) {
    for (let i = 0; i < bins.length; i++) counts[bins[i] + offset] += weight;
  }
  return counts;
}
