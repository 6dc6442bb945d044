/** Settles the disagreements between a pair's labels and its reference labels. */
import { compareLabels } from "./compare-labels.ts";
import { NO_REFERENCE, type PairDocument } from "./document.ts";
import { assignLabel, confirmLabels, freeLabel, withFlags } from "./label-edits.ts";
import { groupRepeats } from "./repeats.ts";

/** A label that was confirmed without this reference in view is open to question again. */
export function setReference(document: PairDocument, reference: Int32Array): PairDocument {
  const { differing } = compareLabels(document.labels, reference);
  return { ...document, reference, confirmed: withFlags(document.confirmed, differing, 0) };
}

/** Those of the differing rows whose label the user has not confirmed. */
export function unsettledRows({ confirmed }: PairDocument, differing: Int32Array): Int32Array {
  return differing.filter((row) => !confirmed[row]);
}

/** The pair's label for a reference label, or null if no structure is paired with it. */
export function partnerOf(pairing: ReadonlyMap<number, number>, theirs: number): number | null {
  return [...pairing].find(([, label]) => label === theirs)?.[0] ?? null;
}

/**
 * Gives the rows their reference labels, and confirms them. A reference structure without a partner
 * starts a new one. Repeats share a label: that of the first of them that differs.
 */
export function takeReference(document: PairDocument, rows: Int32Array): PairDocument {
  const { points, labels, reference } = document;
  if (!reference) return document;
  const { pairing } = compareLabels(labels, reference);
  const differs = (row: number): boolean =>
    reference[row] !== NO_REFERENCE && pairing.get(labels[row]) !== reference[row];
  const byReference = new Map<number, number[]>();
  for (const repeats of groupRepeats(points, rows)) {
    const first = repeats.find(differs);
    if (first === undefined) continue;
    const taking = byReference.get(reference[first]) ?? [];
    taking.push(...repeats);
    byReference.set(reference[first], taking);
  }
  const isNew = ([theirs]: [number, number[]]): number =>
    Number(partnerOf(pairing, theirs) === null);
  // New structures come last, as a label that is free for a moment may still be a partner.
  return [...byReference]
    .sort((a, b) => isNew(a) - isNew(b))
    .reduce((earlier, [theirs, taking]) => {
      const taken = Int32Array.from(taking);
      const label = partnerOf(pairing, theirs) ?? freeLabel(earlier);
      return confirmLabels(assignLabel(earlier, taken, label), taken);
    }, document);
}
