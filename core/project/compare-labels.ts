import { pairLabels, structureLabels } from "../match-structures.ts";
import { OUTLIER } from "./document.ts";
import { labelSizes } from "./rows.ts";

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
  const { pairing, differing } = pairLabels(found, truth);
  const known = truth.filter((label) => label >= 0).length;
  return { errorPercent: known === 0 ? 0 : (100 * differing.length) / known, differing, pairing };
}

export interface ConfusionMatrix {
  /** The found label of each row. Paired structures come first, then the others, then outliers. */
  readonly found: readonly number[];
  /** The true label of each column, in the same order, so that agreement lies on the diagonal. */
  readonly truth: readonly number[];
  count(found: number, truth: number): number;
  /** Cohen's kappa, with structures paired. Null if both give all rows one and the same label. */
  readonly kappa: number | null;
}

/** Of the rows that have a true label. `pairing` is that of `compareLabels`. */
export function confusionMatrix(
  found: Int32Array,
  truth: Int32Array,
  pairing: ReadonlyMap<number, number>,
): ConfusionMatrix {
  const counts = new Map<number, Map<number, number>>();
  truth.forEach((label, row) => {
    if (label < 0) return;
    const cells = counts.get(found[row]) ?? new Map<number, number>();
    counts.set(found[row], cells.set(label, (cells.get(label) ?? 0) + 1));
  });
  const count = (own: number, other: number): number => counts.get(own)?.get(other) ?? 0;
  const known = truth.filter((label) => label >= 0);
  const foundSizes = labelSizes(found.filter((_, row) => truth[row] >= 0));
  const trueSizes = labelSizes(known);

  // κ = (p₀ − pₑ) / (1 − pₑ): the observed agreement beyond that of independent labellings.
  let [agreeing, byChance] = [0, 0];
  for (const [own, other] of pairing) {
    agreeing += count(own, other);
    byChance += ((foundSizes.get(own) ?? 0) * (trueSizes.get(other) ?? 0)) / known.length;
  }
  const pairs = [...pairing].filter(([own]) => own !== OUTLIER).sort(([a], [b]) => a - b);
  const ordered = (sizes: Map<number, number>, side: 0 | 1): number[] => [
    ...new Set([
      ...pairs.map((pair) => pair[side]),
      ...structureLabels(Int32Array.from(sizes.keys())),
    ]),
    ...(sizes.has(OUTLIER) ? [OUTLIER] : []),
  ];
  return {
    found: ordered(foundSizes, 0),
    truth: ordered(trueSizes, 1),
    count,
    kappa: byChance < known.length ? (agreeing - byChance) / (known.length - byChance) : null,
  };
}
