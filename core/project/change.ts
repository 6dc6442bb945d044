/** What turns one document into another, as a small plain value that names rows by id. */
import {
  blankColumn,
  COLUMN_NAMES,
  COLUMNS,
  type ColumnName,
  NO_ROW,
  rowWithId,
  type Values,
  withIds,
} from "./columns.ts";
import { idAbove, type PairDocument } from "./document.ts";

/** New values for some rows: one for each id, or a whole point for each. Null is a blank. */
export interface Cells {
  readonly ids: readonly number[];
  readonly values: readonly (number | null)[];
}

/** A list's new contents: its first `keep` items, and then `append`. */
export interface Splice<Item> {
  readonly keep: number;
  readonly append: readonly Item[];
}

/** These grow at their end with each edit, so a change must not hold all of them. */
const LIST_NAMES = ["maskStrokes", "deletedMatches"] as const;
export type ListName = (typeof LIST_NAMES)[number];

type TableField = ColumnName | "points" | "ids" | "nextId";

/** What a document holds besides its table, lists and counters. Null takes `autoModel` away. */
export type Fields = Omit<PairDocument, TableField | ListName | "nextStructureId" | "autoModel"> & {
  readonly autoModel: NonNullable<PairDocument["autoModel"]> | null;
};

export interface Change {
  readonly fields?: Partial<Fields>;
  readonly lists?: { readonly [Name in ListName]?: Splice<PairDocument[Name][number]> };
  readonly removed?: readonly number[];
  /** These rows begin blank, and get their values from `points` and `columns`. */
  readonly added?: readonly number[];
  readonly points?: Cells;
  /** Null takes a column away. */
  readonly columns?: Partial<Record<ColumnName, Cells | null>>;
}

/** About how many numbers a structure holds. */
const STRUCTURE_SIZE = 20;

/** Both must have rows of one dimension. It is quick for the arrays that they share. */
export function changeBetween(from: PairDocument, to: PairDocument): Change {
  const [removed, added] = [missingFrom(to.ids, from.ids), missingFrom(from.ids, to.ids)];
  const aligned = removed.length + added.length > 0 ? withIds(from, to.ids) : from;
  const { coordinates, dimension } = to.points;
  const points = cellsBetween(aligned.points.coordinates, coordinates, to.ids, dimension);
  const columns = COLUMN_NAMES.flatMap((name): [ColumnName, Cells | null][] => {
    const [old, values] = [aligned[name], to[name]];
    if (!values) return old ? [[name, null]] : [];
    const cells = cellsBetween(old ?? blankColumn(name, values.length), values, to.ids, 1);
    return !old || cells.ids.length > 0 ? [[name, cells]] : [];
  });
  const old = fieldsOf(from);
  const fields = Object.entries(fieldsOf(to)).filter(
    ([name, value]) => !isSame(old[name as keyof Fields], value),
  );
  const lists = LIST_NAMES.flatMap((name) => {
    const splice = spliceBetween(from[name], to[name]);
    return splice ? [[name, splice]] : [];
  });
  return {
    ...(fields.length > 0 && { fields: Object.fromEntries(fields) }),
    ...(lists.length > 0 && { lists: Object.fromEntries(lists) }),
    ...(removed.length > 0 && { removed }),
    ...(added.length > 0 && { added }),
    ...(points.ids.length > 0 && { points }),
    ...(columns.length > 0 && { columns: Object.fromEntries(columns) }),
  };
}

/** It passes over ids that are not there, so that no stored change can stop a pair from being edited. */
export function applyChange(document: PairDocument, change: Change): PairDocument {
  const table = withIds(document, idsAfter(document.ids, change));
  const { ids, points } = table;
  const columns = COLUMN_NAMES.flatMap((name): [ColumnName, Values | null][] => {
    const cells = change.columns?.[name];
    if (!cells) return cells === null ? [[name, null]] : [];
    const values = table[name]?.slice() ?? blankColumn(name, ids.length);
    return [[name, withCells(values, cells, ids, 1, COLUMNS[name].blank)]];
  });
  // Only a track has gaps.
  const blank = points.dimension > 4 ? NaN : 0;
  const coordinates =
    change.points &&
    withCells(points.coordinates.slice(), change.points, ids, points.dimension, blank);
  const { autoModel, ...rest } = { ...table, ...change.fields };
  return {
    ...rest,
    maskStrokes: withSplice(rest.maskStrokes, change.lists?.maskStrokes),
    deletedMatches: withSplice(rest.deletedMatches, change.lists?.deletedMatches),
    nextStructureId: idAbove([...rest.structures, ...rest.absentStructures], rest.nextStructureId),
    ...Object.fromEntries(columns),
    ...(coordinates && { points: { ...points, coordinates } }),
    ...(autoModel && { autoModel }),
  };
}

export function isEmptyChange(change: Change): boolean {
  return Object.keys(change).length === 0;
}

/** About how many numbers it holds. */
export function sizeOfChange(change: Change): number {
  const { fields, lists, removed = [], added = [], points, columns } = change;
  const { structures = [], absentStructures = [], ignored = [], frozenMasks = [] } = fields ?? {};
  const strokes = [
    ...(lists?.maskStrokes?.append ?? []),
    ...absentStructures.flatMap((absent) => absent.strokes),
  ];
  const numbers = [
    removed,
    added,
    lists?.deletedMatches?.append,
    ...[points, ...Object.values(columns ?? {})].flatMap((cells) => [cells?.ids, cells?.values]),
    ...strokes.flatMap(({ path, rows, filled = [] }) => [
      path,
      rows,
      ...filled.map((area) => area?.runs),
    ]),
    ...absentStructures.map(({ rows }) => rows),
    ...[...ignored, ...frozenMasks].map((area) => area?.runs),
  ];
  return numbers.reduce(
    (sum, list) => sum + (list?.length ?? 0),
    STRUCTURE_SIZE * structures.length,
  );
}

function fieldsOf(document: PairDocument): Fields {
  const { model, autoModel = null, photos, structures, absentStructures, labelSource } = document;
  const { fitSettings, matchSettings, ignored, focal, principalPoints, status, note } = document;
  return {
    model,
    autoModel,
    photos,
    sourceImages: document.sourceImages,
    structures,
    absentStructures,
    labelSource,
    fitSettings,
    matchSettings,
    frozenMasks: document.frozenMasks,
    ignored,
    focal,
    principalPoints,
    status,
    note,
  };
}

/** Null if the lists are the same. */
export function spliceBetween(
  from: readonly unknown[],
  to: readonly unknown[],
): Splice<unknown> | null {
  if (from === to) return null;
  let keep = 0;
  while (keep < Math.min(from.length, to.length) && isSame(from[keep], to[keep])) keep++;
  return keep === from.length && keep === to.length ? null : { keep, append: to.slice(keep) };
}

function withSplice<Item>(list: readonly Item[], splice?: Splice<Item>): readonly Item[] {
  return splice ? list.slice(0, splice.keep).concat(splice.append) : list;
}

/** For plain values, whatever the order of their keys. */
function isSame(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  if (!(first instanceof Object && second instanceof Object)) return false;
  if (Array.isArray(first) && Array.isArray(second))
    return first.length === second.length && first.every((item, at) => isSame(item, second[at]));
  const [a, b] = [first, second] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every((key) => isSame(a[key], b[key]));
}

/** Those of `ids` that `known` lacks. Both rise. */
function missingFrom(known: Int32Array, ids: Int32Array): number[] {
  const missing: number[] = [];
  if (known === ids) return missing;
  for (let row = 0, at = 0; row < ids.length; row++) {
    while (at < known.length && known[at] < ids[row]) at++;
    if (known[at] !== ids[row]) missing.push(ids[row]);
  }
  return missing;
}

function idsAfter(ids: Int32Array, { removed = [], added = [] }: Change): Int32Array {
  if (removed.length + added.length === 0) return ids;
  const kept = missingFrom(new Int32Array(removed).sort(), ids);
  return new Int32Array(kept.concat(added)).sort().filter((id, row, all) => id !== all[row - 1]);
}

function cellsBetween(old: Values, values: Values, ids: Int32Array, width: number): Cells {
  const cells = { ids: [] as number[], values: [] as (number | null)[] };
  if (old === values) return cells;
  for (let at = 0; at < values.length; at++) {
    const was = old[at];
    const is = values[at];
    if (was === is || (Number.isNaN(was) && Number.isNaN(is))) continue;
    const row = Math.floor(at / width);
    cells.ids.push(ids[row]);
    for (let axis = 0; axis < width; axis++) {
      const value = values[row * width + axis];
      cells.values.push(Number.isFinite(value) ? value : null);
    }
    at = (row + 1) * width - 1;
  }
  return cells;
}

function withCells<Into extends Values>(
  into: Into,
  cells: Cells,
  ids: Int32Array,
  width: number,
  blank: number,
): Into {
  cells.ids.forEach((id, index) => {
    const row = rowWithId(ids, id);
    for (let axis = 0; axis < width && row !== NO_ROW; axis++) {
      into[row * width + axis] = cells.values[index * width + axis] ?? blank;
    }
  });
  return into;
}
