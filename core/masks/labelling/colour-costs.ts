/** A structure's colours, learnt from a first labelling as in GrabCut (Rother et al., SIGGRAPH 2004). */
import { NONE, type Side } from "./side.ts";

/** Grey levels along each side of a bin. */
const BIN = 12;

/** Bins along each axis, with one to spare at both ends. Rarer hues share the outer bins. */
const BINS = 24;

/** A colour is taken to have at least this share of a structure, and of all else. */
const RAREST = 0.003;

/** Only superpixels that align this well, or hold a match or a stroke, teach: a leak must not feed itself. */
const SURE_COST = -1.5;

/** Of the log odds. A colour that a structure lacks says more than one that it has. */
const WEIGHT = 0.5;
const LOG_ODDS = { least: -1, most: 3 };

/** A colour also counts in the bins around its own, by half for each axis that they differ in. */
const SPREAD = Array.from({ length: 27 }, (_, at) => {
  const [a, b, c] = [9, 3, 1].map((step) => (Math.floor(at / step) % 3) - 1);
  return { offset: (a * BINS + b) * BINS + c, weight: 2 ** -(a * a + b * b + c * c) };
});

/** `chosen` is the column of each superpixel in the first labelling. */
export function addColourCosts(
  table: Float32Array,
  { sheet, alignments, strokeGains }: Side,
  chosen: Int32Array,
): void {
  const { count, colours } = sheet.superpixels;
  const binOf = (place: number): number => Math.min(Math.max(Math.round(place), 1), BINS - 2);
  const bins = chosen.map((_, s) => {
    const [light, red, blue] = [colours[3 * s], colours[3 * s + 1], colours[3 * s + 2]];
    const plane = binOf(1 + light / BIN) * BINS + binOf(BINS / 2 + red / BIN);
    return plane * BINS + binOf(BINS / 2 + blue / BIN);
  });
  const all = histogramOf(bins);
  for (let column = NONE + 1; column < alignments.length; column++) {
    const alignment = alignments[column];
    const isSure = (s: number): boolean =>
      alignment?.distances[s] === 0 ||
      (alignment?.costs[s] ?? 0) < SURE_COST ||
      strokeGains[s * alignments.length + column] > 0;
    const members = bins.filter((_, s) => chosen[s] === column);
    const sure = bins.filter((_, s) => chosen[s] === column && isSure(s));
    const [ofMembers, ofSure] = [members, sure].map(histogramOf);
    for (let s = 0; s < count; s++) {
      const inside = ofSure[bins[s]] / (sure.length + 1);
      const outside = (all[bins[s]] - ofMembers[bins[s]]) / (count - members.length + 1);
      const logOdds = Math.log((outside + RAREST) / (inside + RAREST));
      table[s * alignments.length + column] +=
        WEIGHT * Math.min(Math.max(logOdds, LOG_ODDS.least), LOG_ODDS.most);
    }
  }
}

function histogramOf(bins: Int32Array): Float32Array {
  const counts = new Float32Array(BINS ** 3);
  for (const { offset, weight } of SPREAD) {
    for (let i = 0; i < bins.length; i++) counts[bins[i] + offset] += weight;
  }
  return counts;
}
