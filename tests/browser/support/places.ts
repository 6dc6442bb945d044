/** Choosing rows to point at, and measuring on the page. */
import { rowsLabelled } from "../../../core/project/rows.ts";
import { pointOf } from "../../../core/geometry/views.ts";

export const gap = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);

export const middleOf = ({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 });

function apart({ points }, a: number, b: number, view) {
  const [[ax, ay], [bx, by]] = [a, b].map((row) => pointOf(points, row, view));
  return Math.hypot(ax - bx, ay - by);
}

/** The rows of a label, those with the most room round them first: a click on one means no other. */
export function loneRows(document, label: number) {
  const room = (row: number) =>
    Math.min(
      ...[...document.labels.keys()]
        .filter((other) => other !== row)
        .map((other) => apart(document, row, other, 0)),
    );
  const rows = Array.from(rowsLabelled(document.labels, label), (row) => [row, room(row)]);
  return rows.sort((a, b) => b[1] - a[1]).map(([row]) => row);
}

/** The `count` rows of a label that lie nearest its middle in the first view. */
export function middleRows(document, label: number, count: number) {
  const rows = [...rowsLabelled(document.labels, label)];
  const spread = (row: number) =>
    rows.reduce((sum, other) => sum + apart(document, row, other, 0), 0);
  const [middle] = rows.toSorted((a, b) => spread(a) - spread(b));
  return rows
    .sort((a, b) => apart(document, a, middle, 0) - apart(document, b, middle, 0))
    .slice(0, count);
}

export const lockedRows = ({ locked }) => [...locked.keys()].filter((row) => locked[row]);
