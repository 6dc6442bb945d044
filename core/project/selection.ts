import { rowsWhere } from "./rows.ts";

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
