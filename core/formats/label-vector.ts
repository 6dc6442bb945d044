/** Reads a label for each row from a file without coordinates, as MATLAB, NumPy, pandas and R save it. */
import { findLabels, findPrediction, readLabels } from "./arrays/read-annotations.ts";
import {
  describeArrays,
  findArray,
  type StoredArray,
  vectorLength,
} from "./arrays/stored-array.ts";
import { decodeText } from "./bytes/text.ts";
import { checkRowCount, FormatError, printable, quoted } from "./format-error.ts";
import type { NamedBytes, ReadContext } from "./format.ts";
import { hdf5 } from "./hdf5/format.ts";
import { type FileLabels, isLabel, labelsFromText, MISSING, PREDICTION_NAME } from "./labels.ts";
import { matlab } from "./matlab/format.ts";
import { scopesInside } from "./matlab/scopes.ts";
import { numpy } from "./numpy/format.ts";
import { type Row, splitTable, Table } from "./table/cells.ts";
import { isLabelName, namesCoordinates } from "./table/columns.ts";
import { looksLikeLabels } from "./table/guess-columns.ts";
import { findDecimalMark, isNumber } from "./table/numbers.ts";

export interface VectorContext extends ReadContext {
  /** The length that is expected, if it is known. */
  readonly count?: number;
}

/** `x1 y1 1 x2 y2 1 label`. A line with more cells is no match. */
const MAX_MATCH_CELLS = 7;

/** One row or one column, with or without a header and an index. Null for any other file. */
export function readTextVector({ bytes }: NamedBytes, context: VectorContext): FileLabels | null {
  const { text } = decodeText(bytes, context.encoding);
  if (text.includes("\0")) return null;
  // Python prints a list in brackets.
  const { rows, delimiter } = splitTable(text.replace(/^\s*\[|\]\n?$/g, ""));
  const lines = rows.filter(({ isComment }) => !isComment);
  if (lines.length === 0 || namesCoordinates(lines[0].cells)) return null;
  const isRow = lines.length <= 2 && lines[0].cells.length > MAX_MATCH_CELLS;
  const entries = isRow ? transposed(lines) : lines;
  const width = entries.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  if (width > 1 && context.columns !== undefined) return null;

  const header = hasHeader(entries, width, context) ? entries[0].cells : [];
  const data = entries.slice(header.length > 0 ? 1 : 0);
  if (data.length === 0) return null;
  checkRowCount(data.length);
  const table = new Table(data, context.decimal ?? findDecimalMark(data, delimiter));
  const order = width > 1 ? orderByIndex(table.values(0)) : null;
  const column = labelColumn(table, header, { width, isIndexed: order !== null }, context);
  if (column === null) return null;

  const rowAt = (entry: number): number => order?.[entry] ?? entry;
  const [texts, numbers] = [table.texts(column, "the label"), table.values(column)];
  return labelsFromText(
    texts.map((_, entry) => texts[rowAt(entry)]),
    numbers.map((_, entry) => numbers[rowAt(entry)]),
    (entry) => `${isRow ? "entry" : "line"} ${data[rowAt(entry)].line}`,
    context,
  );
}

function transposed(lines: readonly Row[]): Row[] {
  return lines[0].cells.map((_, at) => ({
    line: at + 1,
    cells: lines.map(({ cells }) => cells[at] ?? ""),
    length: lines.length,
    isComment: false,
  }));
}

function hasHeader(lines: readonly Row[], width: number, { count, warn }: VectorContext): boolean {
  const [name] = lines[0].cells;
  if (width > 1) return !isNumber(name);
  if (name === "0" && lines.length - 1 === count) {
    warn('its first line was read as a header, since pandas calls an unnamed column "0".');
    return true;
  }
  const isRepeated = lines.some(({ cells }, at) => at > 0 && cells[0] === name);
  return !isNumber(name) && !MISSING.test(name) && !isRepeated && lines.length !== count;
}

/** For each entry, its row, if the values number all rows from 0 or from 1. */
function orderByIndex(index: Float64Array): number[] | null {
  const order = [...index.keys()].sort((a, b) => index[a] - index[b]);
  const first = index[order[0]] === 1 ? 1 : 0;
  return order.every((row, entry) => index[row] === first + entry) ? order : null;
}

function labelColumn(
  table: Table,
  header: readonly string[],
  { width, isIndexed }: { width: number; isIndexed: boolean },
  { isResult, warn }: ReadContext,
): number | null {
  if (width === 1) return 0;
  // pandas leaves its index unnamed, and R leaves it out of the header.
  if (width === 2 && (isIndexed || header[0] === "")) return 1;
  const names = header.length === width - 1 ? ["", ...header] : header;
  const others = names.filter((_, at) => at > 0 || !isIndexed).length;
  const labelLike = names.filter((_, at) => looksLikeLabels(table.values(at))).length;
  // Two more columns may be coordinates, under names that Pairfit does not know.
  if (others - labelLike > 1) return null;
  const predicted = names.findIndex((name) => PREDICTION_NAME.test(name));
  const labelled = names.findIndex(isLabelName);
  const columns = isResult ? [predicted, labelled] : [labelled, predicted];
  const column = columns.find((at) => at >= 0) ?? null;
  if (column !== null && labelLike > 1)
    warn(`its column ${quoted(names[column])} was read as the labels.`);
  return column;
}

/** The list of labels in a MATLAB, NumPy or HDF5 file. Null if it is none of those, or has no list. */
export async function readArrayVector(
  file: NamedBytes,
  context: VectorContext,
): Promise<FileLabels | null> {
  const read = async (arrays: readonly StoredArray[]): Promise<FileLabels | null> => {
    const array = chooseVector(arrays, context);
    return array ? readLabels(array, vectorLength(array) ?? 0, context) : null;
  };
  if (numpy.recognises?.(file)) {
    return read(await (await import("./numpy/read.ts")).listArrays(file.bytes));
  }
  if (matlab.recognises?.(file)) {
    return (await import("./matlab/read.ts")).withVariables(file.bytes, (variables) =>
      read([...variables, ...scopesInside(variables, () => false).flatMap(({ arrays }) => arrays)]),
    );
  }
  if (!hdf5.recognises?.(file)) return null;
  const { listGroups } = await import("./hdf5/groups.ts");
  return (await import("./arrays/hdf5-file.ts")).withHdf5(file.bytes, (opened) =>
    read(listGroups(opened).flatMap(({ arrays }) => arrays())),
  );
}

/** By --arrays, by a name that leaves no doubt, or as the only list that can be labels. */
function chooseVector(
  arrays: readonly StoredArray[],
  { arrays: name, count, isResult }: VectorContext,
): StoredArray | undefined {
  const vectors = arrays.filter((array) => (vectorLength(array) ?? 0) > 1);
  const ofLength = vectors.filter((array) => vectorLength(array) === count);
  // A saved workspace has the truth under a usual name, and the result under any.
  const named =
    (name && findArray(vectors, name)) ||
    (isResult ? findPrediction(vectors) : findLabels(vectors));
  const unnamed = ofLength.length > 0 ? ofLength : vectors;
  const candidates = named ? vectors.filter((array) => array.name === named.name) : unnamed;
  for (const array of candidates) checkRowCount(vectorLength(array) ?? 0);
  if (candidates.length === 1 && (named || arrays.length === 1)) return candidates[0];
  const lists = candidates.filter((array) =>
    array.values().every((value) => isLabel(value) || Number.isNaN(value)),
  );
  if (lists.length <= 1) return lists.at(0);
  const advice = named ? "" : `, or choose it as in --arrays ${printable(lists[0].name)}`;
  throw new FormatError(
    `it holds ${describeArrays(lists)}, any of which may be the labels. Save only one${advice}.`,
  );
}
