/** Which rows to draw and how each looks. It changes with edits, and not as the view moves. */
import { OFF_PLANE, OUTLIER } from "../../core/project/document.ts";
import { maskOf, rowsWhere } from "../../core/project/rows.ts";
import type { PointSet } from "../../core/points.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { DIFFERS, FADED, LOCKED, SELECTED, type Look } from "./sprites.ts";

export interface Scene {
  readonly points: PointSet;
  /** The rows that are shown, the topmost first. */
  readonly order: Int32Array;
  /** For each row, an index into `looks`. */
  readonly lookOfRow: Int32Array;
  readonly looks: readonly Look[];
}

const FLAG_VALUES = 16;

const LAYERS = 4;

/** Every row that is not hidden. It does not know the selection, so a lasso does not redraw it. */
export function shownScene(pair: EditedPair): Scene {
  const { labels, shows, hidden } = pair.legend;
  const rows =
    hidden.size > 0
      ? rowsWhere(labels.length, (row) => shows(labels[row]))
      : everyRow(labels.length);
  return sceneOf(pair, rows, 0);
}

/** The selected rows, to lay over the rest. */
export function selectedScene(pair: EditedPair): Scene {
  return sceneOf(pair, pair.selection.rows, SELECTED);
}

/** The rows that look otherwise than they did. Null unless both scenes show all of the same points. */
export function restyledRows(before: Scene, after: Scene): Int32Array | null {
  const { count } = after.points;
  const isWhole = before.order.length === count && after.order.length === count;
  if (before.points !== after.points || !isWhole) return null;
  const keyOf = ({ label, colour, flags }: Look): string => [label, colour, flags].join();
  const indices = new Map(after.looks.map((look, index) => [keyOf(look), index]));
  const alike = Int32Array.from(before.looks, (look) => indices.get(keyOf(look)) ?? -1);
  const [was, is] = [before.lookOfRow, after.lookOfRow];
  const rows: number[] = [];
  for (let row = 0; row < count; row++) if (alike[was[row]] !== is[row]) rows.push(row);
  return Int32Array.from(rows);
}

function sceneOf(pair: EditedPair, rows: Int32Array, commonFlags: number): Scene {
  const { points, locked } = pair.document;
  const { labels } = pair.legend;
  const { spotlight } = pair.pointing;
  const highlighted = spotlight && maskOf(spotlight, points.count);
  const differing = layout.differences && pair.comparison && pair.unsettled;
  const differs = differing && maskOf(differing, points.count);

  const looks: Look[] = [];
  const indexOfLook: number[] = [];
  const lookOfRow = new Int32Array(points.count);
  const layerOfLook: number[] = [];
  const sizes = new Int32Array(LAYERS);
  for (let at = 0; at < rows.length; at++) {
    const row = rows[at];
    const label = labels[row];
    const flags =
      commonFlags |
      (locked[row] && LOCKED) |
      (highlighted && !highlighted[row] ? FADED : 0) |
      (differs && differs[row] ? DIFFERS : 0);
    const key = (label - OFF_PLANE) * FLAG_VALUES + flags;
    let index = indexOfLook[key];
    if (index === undefined) {
      index = looks.push({ label, colour: pair.legend.of(label).colour, flags }) - 1;
      indexOfLook[key] = index;
      layerOfLook.push(layerOf(label, flags));
    }
    lookOfRow[row] = index;
    sizes[layerOfLook[index]]++;
  }

  const order = new Int32Array(rows.length);
  const next = sizes.map((_, layer) =>
    sizes.subarray(0, layer).reduce((sum, size) => sum + size, 0),
  );
  for (let at = 0; at < rows.length; at++)
    order[next[layerOfLook[lookOfRow[rows[at]]]]++] = rows[at];
  return { points, order, lookOfRow, looks };
}

function everyRow(count: number): Int32Array {
  const rows = new Int32Array(count);
  for (let row = 0; row < count; row++) rows[row] = row;
  return rows;
}

function layerOf(label: number, flags: number): number {
  if (flags & FADED) return 3;
  if (flags & DIFFERS) return 0;
  return label <= OUTLIER ? 2 : 1;
}
