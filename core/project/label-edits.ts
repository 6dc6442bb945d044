/** Edits of labels. Whatever the user decides is locked, so that no later fit undoes it. */
import { isStyled, type PairDocument, type Structure } from "./document.ts";
import { withKindFields } from "./object-kinds.ts";
import { refit } from "./refit.ts";
import { rowsLabelled } from "./rows.ts";

/** A label that is not in use starts a structure, and one that loses its last row ends. */
export function assignLabel(document: PairDocument, rows: Int32Array, label: number): PairDocument {
  const relabelled = rows.filter((row) => document.labels[row] !== label);
  const locked = lockLabels(document, rows);
  if (relabelled.length === 0) return locked;
  const labels = document.labels.slice();
  for (const row of relabelled) labels[row] = label;
  const confirmed = withFlags(document.confirmed, relabelled, 0);
  const changed = new Set(relabelled.map((row) => document.labels[row])).add(label);
  return keepIdentity(document, refit({ ...locked, labels, confirmed }, changed, label), label);
}

/**
 * A structure whose rows all got another label is still that structure, if it makes up at least
 * half of them and the label has no name or colour of its own.
 */
function keepIdentity(earlier: PairDocument, later: PairDocument, label: number): PairDocument {
  const target = later.structures.find((it) => it.label === label);
  const gone = earlier.structures.filter(({ id }) => !later.structures.some((it) => it.id === id));
  if (!target || isStyled(target) || gone.length === 0) return later;
  const sizeIn = ({ labels }: PairDocument, it: Structure): number =>
    rowsLabelled(labels, it.label).length;
  const moved = gone.find((it) => 2 * sizeIn(earlier, it) >= sizeIn(later, target));
  if (!moved) return later;
  const kind = target.background || target.kindLocked ? target : moved;
  const kept = withKindFields({ ...moved, label, fitted: target.fitted }, kind);
  return { ...later, structures: later.structures.map((it) => (it === target ? kept : it)) };
}

/** Accepts the labels as they are. A locked 0 is an outlier, whatever the fit made of it. */
export function lockLabels(document: PairDocument, rows: Int32Array): PairDocument {
  const locked = withFlags(document.locked, rows, 1);
  if (locked === document.locked) return document;
  const doubt = document.doubt.slice();
  for (const row of rows) doubt[row] = 0;
  const offPlane = document.offPlane && withFlags(document.offPlane, rows, 0);
  return { ...document, locked, doubt, offPlane };
}

/** Locks labels that the user has looked at one by one, so that no audit asks about them again. */
export function confirmLabels(document: PairDocument, rows: Int32Array): PairDocument {
  const confirmed = withFlags(document.confirmed, rows, 1);
  return lockLabels(confirmed === document.confirmed ? document : { ...document, confirmed }, rows);
}

export function unlockLabels(document: PairDocument, rows: Int32Array): PairDocument {
  const locked = withFlags(document.locked, rows, 0);
  if (locked === document.locked) return document;
  return { ...document, locked, confirmed: withFlags(document.confirmed, rows, 0) };
}

/** The same array if the rows have that flag already. */
export function withFlags(flags: Uint8Array, rows: Int32Array, flag: 0 | 1): Uint8Array {
  if (rows.every((row) => flags[row] === flag)) return flags;
  const changed = flags.slice();
  for (const row of rows) changed[row] = flag;
  return changed;
}

/** The lowest label that is free, so that a digit key reaches it for as long as can be. */
export function freeLabel({ structures }: PairDocument): number {
  const gap = structures.findIndex(({ label }, index) => label !== index + 1);
  return (gap < 0 ? structures.length : gap) + 1;
}
