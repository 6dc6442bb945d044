/** Rows with identical coordinates. They are one match, and share one marker and one label. */
import { rowOf, type PointSet } from "../points.ts";
import { rowsWhere } from "./rows.ts";

/** These rows and all their repeats, rising. */
export function withRepeats(points: PointSet, rows: ArrayLike<number>): Int32Array {
  const { count, dimension, coordinates } = points;
  const keys = new Set(Array.from(rows, (row) => keyOf(points, row)));
  // The first coordinate rules out nearly every row without the cost of a key.
  const xs = new Set(Array.from(rows, (row) => coordinates[row * dimension]));
  return rowsWhere(
    count,
    (row) => xs.has(coordinates[row * dimension]) && keys.has(keyOf(points, row)),
  );
}

/** The rows grouped by their coordinates, in the order of each group's first. */
export function groupRepeats(points: PointSet, rows: Iterable<number>): number[][] {
  const groups = new Map<string, number[]>();
  for (const row of rows) {
    const key = keyOf(points, row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}

export function areRepeats(points: PointSet, rows: Int32Array): boolean {
  return rows.every((row) => keyOf(points, row) === keyOf(points, rows[0]));
}

function keyOf(points: PointSet, row: number): string {
  return rowOf(points, row).join();
}
