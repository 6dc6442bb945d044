import { munkres } from "munkres";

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

/** The labels above 0 that occur, rising. */
export function structureLabels(labels: Int32Array): number[] {
  return [...new Set(labels)].filter((label) => label > 0).sort((a, b) => a - b);
}

function pairStructures(found: Int32Array, truth: Int32Array): Map<number, number> {
  const foundLabels = structureLabels(found);
  const trueLabels = structureLabels(truth);
  const foundIndex = new Map(foundLabels.map((label, index) => [label, index]));
  const trueIndex = new Map(trueLabels.map((label, index) => [label, index]));

  // munkres minimises, so each shared row lowers the cost of its pair by one.
  const costs = foundLabels.map(() => new Float64Array(trueLabels.length));
  found.forEach((label, row) => {
    const i = foundIndex.get(label);
    const j = trueIndex.get(truth[row]);
    if (i !== undefined && j !== undefined) costs[i][j]--;
  });

  const sharingRows = munkres(costs).filter(([i, j]) => costs[i][j] < 0);
  return new Map(sharingRows.map(([i, j]) => [foundLabels[i], trueLabels[j]]));
}
