import { matchStructures } from "../match-structures.ts";
import { rowsByLabel } from "./rows.ts";
import { NO_REFERENCE, type PairDocument } from "./document.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";

export interface LabelComparison {
  /** Mislabelled rows over all the rows that have a true label, from 0 to 100. */
  readonly errorPercent: number;
  /** The mislabelled rows, rising. */
  readonly differing: Int32Array;
  /** Found label → true label. Holds 0 → 0, and no structure that was left without a partner. */
  readonly pairing: Map<number, number>;
}

/**
 * The misclassification error of multi-model fitting. Structures are paired one to one so that
 * most rows agree (the Hungarian method); the outlier label 0 pairs only with itself. Rows whose
 * true label is −1 are unknown and left out.
 */
export function compareLabels(found: Int32Array, truth: Int32Array): LabelComparison {
  if (found.length !== truth.length) {
    throw new RangeError(`Expected ${truth.length} labels to compare, got ${found.length}`);
  }
  const pairing = pairStructures(found, truth).set(0, 0);
  const differing: number[] = [];
  let known = 0;
  truth.forEach((label, row) => {
    if (label < 0) return;
    known++;
    if (pairing.get(found[row]) !== label) differing.push(row);
  });
  return {
    errorPercent: known === 0 ? 0 : (100 * differing.length) / known,
    differing: Int32Array.from(differing),
    pairing,
  };
}

function pairStructures(found: Int32Array, truth: Int32Array): Map<number, number> {
  const rows = rowsByLabel(found);
  const labels = [...rows.keys()];
  const matches = matchStructures([...rows.values()], truth);
  return new Map(matches.map(({ structure, label }) => [labels[structure], label]));
}

/** Pixels. A row that went through a file with two decimals is still the same row. */
const SAME_ROW_DISTANCE = 0.01;

/** Takes another document's labels as the reference, in any order of rows. Null if they share none. */
export function attachReference(document: PairDocument, other: PairDocument): PairDocument | null {
  if (other.points.dimension !== document.points.dimension) return null;
  const twins = findTwins(document.points, other.points, SAME_ROW_DISTANCE);
  if (twins.every((twin) => twin === NO_TWIN)) return null;
  const reference = twins.map((twin) => (twin === NO_TWIN ? NO_REFERENCE : other.labels[twin]));
  return { ...document, reference };
}
