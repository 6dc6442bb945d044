/** Edits of labels. Whatever the user decides is locked, so that no later fit undoes it. */
import type { PairDocument } from "./document.ts";
import { refit } from "./refit.ts";

/** A label that is not in use starts a structure, and one that loses its last row ends. */
export function assignLabel(document: PairDocument, rows: Int32Array, label: number): PairDocument {
  const changed = new Set<number>();
  const labels = document.labels.slice();
  for (const row of rows) {
    if (labels[row] !== label) changed.add(labels[row]).add(label);
    labels[row] = label;
  }
  const locked = lockLabels(document, rows);
  return changed.size === 0 ? locked : refit({ ...locked, labels }, changed);
}

/** Accepts the labels as they are. */
export function lockLabels(document: PairDocument, rows: Int32Array): PairDocument {
  if (rows.every((row) => document.locked[row])) return document;
  const [locked, doubt] = [document.locked.slice(), document.doubt.slice()];
  for (const row of rows) {
    locked[row] = 1;
    doubt[row] = 0;
  }
  return { ...document, locked, doubt };
}

export function unlockLabels(document: PairDocument, rows: Int32Array): PairDocument {
  if (!rows.some((row) => document.locked[row])) return document;
  const locked = document.locked.slice();
  for (const row of rows) locked[row] = 0;
  return { ...document, locked };
}

/** The lowest label that is free, so that a digit key reaches it for as long as can be. */
export function freeLabel({ structures }: PairDocument): number {
  const gap = structures.findIndex(({ label }, index) => label !== index + 1);
  return (gap < 0 ? structures.length : gap) + 1;
}
