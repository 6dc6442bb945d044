/** Finding, keeping and adding the rows of a document, with all its arrays kept in step. */
import type { Matches } from "../features/matches.ts";
import { pointSet, selectRows, type PointSet } from "../points.ts";
import { NO_REFERENCE, OUTLIER, type PairDocument } from "./document.ts";

export function rowsWhere(count: number, holds: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let found = 0;
  for (let row = 0; row < count; row++) if (holds(row)) rows[found++] = row;
  return rows.slice(0, found);
}

export function rowsLabelled(labels: Int32Array, label: number): Int32Array {
  return rowsWhere(labels.length, (row) => labels[row] === label);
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
export function labelSizes(labels: Iterable<number>): Map<number, number> {
  const sizes = new Map<number, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  return sizes;
}

/** Whether an index means the same row in both. One row may differ, since a point can be moved. */
export function haveSameRows(first: PointSet, second: PointSet): boolean {
  if (first === second) return true;
  if (first.count !== second.count) return false;
  const differs = (value: number, at: number): boolean => value !== second.coordinates[at];
  const [from, to] = [
    first.coordinates.findIndex(differs),
    first.coordinates.findLastIndex(differs),
  ];
  return Math.floor(from / first.dimension) === Math.floor(to / first.dimension);
}

/** Only these rows. Structures that have none of them go; the others keep their models. */
export function keepRows(document: PairDocument, rows: Int32Array): PairDocument {
  const { points, scores, locked, doubt, reference } = document;
  const labels = rows.map((row) => document.labels[row]);
  const inUse = new Set(labels);
  return {
    ...document,
    points: selectRows(points, rows),
    scores: scores && Float64Array.from(rows, (row) => scores[row]),
    labels,
    locked: Uint8Array.from(rows, (row) => locked[row]),
    doubt: Float64Array.from(rows, (row) => doubt[row]),
    reference: reference && rows.map((row) => reference[row]),
    structures: document.structures.filter(({ label }) => inUse.has(label)),
  };
}

/** The matches as unlocked outliers after the last row. */
export function appendRows(document: PairDocument, matches: Matches): PairDocument {
  const { count, dimension, coordinates } = document.points;
  const total = count + matches.points.count;

  const allCoordinates = padded(new Float64Array(total * dimension), coordinates, 0);
  allCoordinates.set(matches.points.coordinates, coordinates.length);
  const scores = padded(new Float64Array(total), document.scores ?? [], NaN);
  scores.set(matches.scores, count);

  return {
    ...document,
    points: pointSet(allCoordinates, dimension),
    scores: scores.every(Number.isNaN) ? null : scores,
    labels: padded(new Int32Array(total), document.labels, OUTLIER),
    locked: padded(new Uint8Array(total), document.locked, 0),
    doubt: padded(new Float64Array(total), document.doubt, 0),
    reference:
      document.reference && padded(new Int32Array(total), document.reference, NO_REFERENCE),
  };
}

function padded<Column extends Uint8Array | Int32Array | Float64Array>(
  column: Column,
  start: ArrayLike<number>,
  rest: number,
): Column {
  column.set(start);
  column.fill(rest, start.length);
  return column;
}
