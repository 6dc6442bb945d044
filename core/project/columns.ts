/** The table of rows. Keeping, adding, changing and storing rows all follow this list of columns. */
import { pointSet } from "../points.ts";
import { NO_REFERENCE, ORIGINS, OUTLIER, type PairDocument } from "./document.ts";

export type Values = Uint8Array | Int32Array | Float64Array;

interface Column {
  readonly Values: new (length: number) => Values;
  /** What a new row holds, as does every row while the document has null for the column. */
  readonly blank: number;
}

type ArrayField = {
  [Name in keyof PairDocument]-?: NonNullable<PairDocument[Name]> extends Values ? Name : never;
}[keyof PairDocument];

export type ColumnName = Exclude<ArrayField, "ids">;

export const COLUMNS: Record<ColumnName, Column> = {
  labels: { Values: Int32Array, blank: OUTLIER },
  locked: { Values: Uint8Array, blank: 0 },
  doubt: { Values: Float64Array, blank: 0 },
  offPlane: { Values: Uint8Array, blank: 0 },
  scores: { Values: Float64Array, blank: NaN },
  reference: { Values: Int32Array, blank: NO_REFERENCE },
  origins: { Values: Uint8Array, blank: ORIGINS.imported },
  confirmed: { Values: Uint8Array, blank: 0 },
};

export const COLUMN_NAMES = Object.keys(COLUMNS) as ColumnName[];

export const NO_ROW = -1;

export function blankColumn(name: ColumnName, count: number): Values {
  return new COLUMNS[name].Values(count).fill(COLUMNS[name].blank);
}

/** The row that has this id, or `NO_ROW`. */
export function rowWithId(ids: Int32Array, id: number): number {
  let low = 0;
  let high = ids.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ids[middle] < id) low = middle + 1;
    else high = middle;
  }
  return ids[low] === id ? low : NO_ROW;
}

/** The rows of those of `wanted` that are there, in the order given. */
export function rowsWithIds(ids: Int32Array, wanted: ArrayLike<number>): Int32Array {
  return new Int32Array(wanted).map((id) => rowWithId(ids, id)).filter((row) => row !== NO_ROW);
}

export function idsOfRows(ids: Int32Array, rows: ArrayLike<number>): Int32Array {
  return new Int32Array(rows).map((row) => ids[row]);
}

/** The table with just these rising ids. One that is new gets a blank row. Structures stay as they are. */
export function withIds(document: PairDocument, ids: Int32Array): PairDocument {
  if (ids === document.ids) return document;
  const runs = sharedRuns(document.ids, ids);
  const carry = <Into extends Values>(from: Values, into: Into, width: number): Into => {
    for (const { source, target, length } of runs) {
      into.set(from.subarray(source * width, (source + length) * width), target * width);
    }
    return into;
  };
  const { coordinates, dimension } = document.points;
  const columns = COLUMN_NAMES.map((name) => {
    const values = document[name];
    return [name, values && carry(values, blankColumn(name, ids.length), 1)];
  });
  return {
    ...document,
    ...Object.fromEntries(columns),
    points: pointSet(
      carry(coordinates, new Float64Array(ids.length * dimension), dimension),
      dimension,
    ),
    ids,
    nextId: Math.max(document.nextId, (ids.at(-1) ?? -1) + 1),
  };
}

interface Run {
  readonly source: number;
  readonly target: number;
  length: number;
}

/** The stretches of rows that two rising lists of ids have in common. */
function sharedRuns(from: Int32Array, to: Int32Array): Run[] {
  const runs: Run[] = [];
  for (let source = 0, target = 0; source < from.length && target < to.length;) {
    if (from[source] < to[target]) source++;
    else if (from[source] > to[target]) target++;
    else {
      const run = { source, target, length: 0 };
      for (; source < from.length && from[source] === to[target]; source++, target++) run.length++;
      runs.push(run);
    }
  }
  return runs;
}

export type RowIdentities = Pick<PairDocument, "ids" | "nextId" | "origins" | "confirmed">;

/** Far more than a pair can use up, and far enough below 2³¹ that no id overflows. */
export const MAX_IDS = 2 ** 30;

/** Ids from `firstId` on. Among a matcher's rows, only one that was placed by hand had no score. */
export function identifyRows(
  { points, scores, matchSettings }: Pick<PairDocument, "points" | "scores" | "matchSettings">,
  firstId = 0,
): RowIdentities {
  const originOf = (row: number): number => {
    if (!matchSettings) return ORIGINS.imported;
    return Number.isNaN(scores?.[row]) ? ORIGINS.byHand : ORIGINS.detected;
  };
  return {
    ids: new Int32Array(points.count).map((_, row) => firstId + row),
    nextId: firstId + points.count,
    origins: new Uint8Array(points.count).map((_, row) => originOf(row)),
    confirmed: new Uint8Array(points.count),
  };
}

/** Whether they are all there, and sound for this many rows. */
export function identifiesRows(
  given: Partial<RowIdentities>,
  count: number,
): given is RowIdentities {
  const { ids, nextId = -1, origins, confirmed } = given;
  if (ids?.length !== count || origins?.length !== count || confirmed?.length !== count) {
    return false;
  }
  const rise = ids.every((id, row) => id > (row === 0 ? -1 : ids[row - 1]));
  return rise && nextId > (ids.at(-1) ?? -1);
}
