import { matchStructures } from "../match-structures.ts";
import { rowsByLabel } from "./rows.ts";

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
