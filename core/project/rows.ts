/** Finding, keeping and adding the rows of a document, with all its arrays kept in step. */
import { type PointSet, sampleOfRows } from "../points.ts";
import { idsOfRows, withIds } from "./columns.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { paintedLabels } from "./paint-edits.ts";
import { cellsOf } from "../geometry/painting.ts";
import { indexInView } from "../geometry/views.ts";

export function rowsWhere(count: number, holds: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (holds(row)) rows[found++] = row;
  return rows.slice(0, found);
}

export function rowsLabelled(labels: Int32Array, label: number): Int32Array {
  // Not by `rowsWhere`, whose call for each row would take most of an edit's time.
  const rows = new Int32Array(labels.length);
  let found = 0;
  for (let row = 0; row < labels.length; row++) if (labels[row] === label) rows[found++] = row;
  return rows.slice(0, found);
}

/** An even sample of a label's rows, in their order; all of them if they are no more than `most`. */
export function sampleLabelled(labels: Int32Array, label: number, most: number): Int32Array {
  const rows = rowsLabelled(labels, label);
  return rows.length <= most ? rows : sampleOfRows(rows.length, most).map((at) => rows[at]);
}

/** The rows of each structure, by rising label. */
export function rowsByLabel(labels: Int32Array): Map<number, number[]> {
  const groups = new Map<number, number[]>();
  labels.forEach((label, row) => {
    if (label === OUTLIER) return;
    const rows = groups.get(label);
    if (rows) rows.push(row);
    else groups.set(label, [row]);
  });
  return new Map([...groups].sort(([a], [b]) => a - b));
}

/** The number of rows of each label in use, outliers included. */
export function labelSizes(labels: ArrayLike<number>): Map<number, number> {
  const tallies: number[] = [];
  const inUse: number[] = [];
  for (let row = 0; row < labels.length; row++) {
    const label = labels[row];
    if (tallies[label] === undefined) inUse.push(label);
    tallies[label] = (tallies[label] ?? 0) + 1;
  }
  return new Map(inUse.map((label) => [label, tallies[label]]));
}

/** Only these rising rows. Structures that have none of them go, unless they are painted. All keep their models. */
export function keepRows(document: PairDocument, rows: Int32Array): PairDocument {
  const kept = withIds(document, idsOfRows(document.ids, rows));
  const inUse = new Set([...labelSizes(kept.labels).keys(), ...paintedLabels(kept)]);
  return { ...kept, structures: kept.structures.filter(({ label }) => inUse.has(label)) };
}

/** The points as unlocked outliers after the last row, with new ids. */
export function appendRows(
  document: PairDocument,
  added: { readonly points: PointSet; readonly scores?: Float64Array },
  origin: number,
): PairDocument {
  const { count, coordinates } = document.points;
  const ids = new Int32Array(count + added.points.count).map((_, row) =>
    row < count ? document.ids[row] : document.nextId + row - count,
  );
  // The arrays are new, and nobody else has them yet.
  const longer = withIds(document, ids);
  longer.points.coordinates.set(added.points.coordinates, coordinates.length);
  longer.origins.fill(origin, count);
  const scores = longer.scores ?? new Float64Array(ids.length).fill(NaN);
  scores.set(added.scores ?? [], count);
  return { ...longer, scores: scores.every(Number.isNaN) ? null : scores };
}

/** 1 for each match with an end in an ignored area. */
export function ignoredRows({ points, photos, ignored }: PairDocument): Uint8Array {
  const { count, dimension, coordinates } = points;
  const flags = new Uint8Array(count);
  ignored.forEach((area, view) => {
    const photo = photos[view];
    if (!area || !photo || 2 * view >= dimension) return;
    const cells = cellsOf(area);
    for (let row = 0; row < count; row++) {
      const at = indexInView(points, row, view === 0 ? 0 : 1);
      const x = Math.floor(((coordinates[at] + 0.5) * area.width) / photo.width);
      const y = Math.floor(((coordinates[at + 1] + 0.5) * area.height) / photo.height);
      if (x >= 0 && x < area.width && cells[y * area.width + x]) flags[row] = 1;
    }
  });
  return flags;
}

export type SelectionMode = "replace" | "add" | "subtract";

/** 1 for each of `rows` among `count` rows. */
export function maskOf(rows: Int32Array, count: number): Uint8Array {
  const mask = new Uint8Array(count);
  for (const row of rows) mask[row] = 1;
  return mask;
}

/** The selection, in rising order, after `picked` has replaced it, joined it or left it. */
export function combineRows(
  selected: Int32Array,
  picked: Int32Array,
  mode: SelectionMode,
  count: number,
): Int32Array {
  const mask = mode === "replace" ? new Uint8Array(count) : maskOf(selected, count);
  for (const row of picked) mask[row] = mode === "subtract" ? 0 : 1;
  return rowsWhere(count, (row) => mask[row] === 1);
}
