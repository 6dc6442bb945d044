import { matchStructures } from "../match-structures.ts";
import type { CanonicalPoints } from "./canonical-points.ts";
import { commonestLabel, rowsByLabel } from "./members.ts";

/** What a fit must know of the user's corrections. */
export interface Locks {
  /** The current label of every row. The unlocked ones tell which structure a locked label means. */
  readonly labels: Int32Array;
  /** 1 for each row that must keep its label. */
  readonly locked: Uint8Array;
  /** Labels that are locked on rows which these leave out, such as a repeat with another label. */
  readonly alsoLocked?: ReadonlySet<number>;
}

/** The locks of the distinct rows. Of repeats, a locked one counts, and then the highest label. */
export function canonicalLocks(input: Locks, { points, rowOfInput }: CanonicalPoints): Locks {
  const labels = new Int32Array(points.count);
  const locked = new Uint8Array(points.count);
  rowOfInput.forEach((row, at) => {
    if ((input.locked[at] - locked[row] || input.labels[at] - labels[row]) <= 0) return;
    labels[row] = input.labels[at];
    locked[row] = input.locked[at];
  });
  return { labels, locked, alsoLocked: lockedLabels(input) };
}

/** The structure labels that have a locked row. */
export function lockedLabels({ labels, locked, alsoLocked }: Locks): Set<number> {
  const own = labels.filter((label, row) => label > 0 && locked[row]);
  return new Set([...own, ...(alsoLocked ?? [])]);
}

export interface LockMatching {
  /** From a label of the fit to the locked label that it stands for. A merged one has several. */
  readonly lockedLabelOf: ReadonlyMap<number, number>;
  /** The locked labels that the fit has no structure for, the largest first. */
  readonly missing: readonly number[];
}

/**
 * Finds the locked labels among the structures of an unconstrained fit, by the assignment over all
 * current rows. The locked rows alone would mislead: they are those that a fit doubted or got wrong.
 *
 * @param sampleSize The model's minimal sample.
 */
export function matchLocks(locks: Locks, found: Int32Array, sampleSize: number): LockMatching {
  const current = [...rowsByLabel(locks.labels)].sort((a, b) => b[1].length - a[1].length);
  const unpaired = rowsByLabel(found);
  const locked = lockedLabels(locks);
  const lockedLabelOf = new Map<number, number>();
  const pairs = matchStructures(
    current.map(([, rows]) => rows),
    found,
  );
  for (const { structure, label, shared } of pairs) {
    const [currentLabel, rows] = current[structure];
    // The assignment also pairs what it has left over, however little the two share.
    if (2 * shared < Math.min(rows.length, unpaired.get(label)?.length ?? 0)) continue;
    unpaired.delete(label);
    if (locked.has(currentLabel)) lockedLabelOf.set(label, currentLabel);
  }
  // The other parts of a merge: most of their rows have its label, and the locked ones fix a model.
  for (const [label, rows] of unpaired) {
    const labelled = rows.filter((row) => locks.labels[row] > 0);
    const into = commonestLabel(locks.labels, labelled);
    const own = labelled.filter((row) => locks.labels[row] === into);
    const isMerged = own.filter((row) => locks.locked[row]).length > sampleSize;
    if (isMerged && 2 * own.length > labelled.length) lockedLabelOf.set(label, into);
  }
  const matched = new Set(lockedLabelOf.values());
  const missing = current
    .map(([label]) => label)
    .filter((it) => locked.has(it) && !matched.has(it));
  return { lockedLabelOf, missing };
}
