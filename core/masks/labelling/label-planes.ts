/**
 * Labels one photo's superpixels with planes, by minimising a Potts energy:
 *
 *   E(l) = Σₛ areaₛ (photometric + distance + colour)(s, lₛ) + Σₛₜ wₛₜ [lₛ ≠ lₜ]
 *
 * The unary costs are a table with a row for each superpixel. "Unlabelled" costs 0.
 */
import { SIDE, solvePotts, type Superpixels } from "../segmentation.ts";
import { colourBins, ColourHistogram } from "./colour-histogram.ts";
import { CHANCE_LEVEL, NONE, NOT_SEARCHED, type ViewEvidence } from "./evidence.ts";

/** Returns each superpixel's column. A first labelling gives the colour models for a second. */
export function labelPlanes(evidence: ViewEvidence): Int32Array {
  const { graph, superpixels } = evidence.segmentation;
  const table = alignmentCosts(evidence);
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

/** Added to a colour's frequency inside and outside a structure. */
const MIN_FREQUENCY = 0.003;

/**
 * A colour model is learnt only from anchors and superpixels below this cost, so that an
 * error does not reinforce itself.
 */
const CONFIDENT_COST = -1.5;

const COLOUR_WEIGHT = 0.5;

/** The clamp is asymmetric: a colour that a structure lacks says more than one that it has. */
const LOG_ODDS = { min: -1, max: 3 };

/**
 * Adds the log odds from a colour histogram for each structure, as in GrabCut (Rother et al.,
 * SIGGRAPH 2004). `chosen` is the first labelling.
 */
function addColourCosts(
  table: Float32Array,
  { segmentation, alignments }: ViewEvidence,
  chosen: Int32Array,
): void {
  const { count } = segmentation.superpixels;
  const bins = colourBins(segmentation.superpixels);
  const all = new ColourHistogram();
  for (const bin of bins) all.add(bin, 1);
  for (let column = NONE + 1; column < alignments.length; column++) {
    const alignment = alignments[column];
    const [members, confident] = [new ColourHistogram(), new ColourHistogram()];
    for (let s = 0; s < count; s++) {
      if (chosen[s] !== column) continue;
      members.add(bins[s], 1);
      const isConfident =
        alignment?.distances[s] === 0 || (alignment?.costs[s] ?? 0) < CONFIDENT_COST;
      if (isConfident) confident.add(bins[s], 1);
    }
    for (let s = 0; s < count; s++) {
      const inside = confident.frequency(bins[s]);
      const outside = (all.near(bins[s]) - members.near(bins[s])) / (count - members.total + 1);
      const logOdds = Math.log((outside + MIN_FREQUENCY) / (inside + MIN_FREQUENCY));
      table[s * alignments.length + column] +=
        COLOUR_WEIGHT * Math.min(Math.max(logOdds, LOG_ODDS.min), LOG_ODDS.max);
    }
  }
}
