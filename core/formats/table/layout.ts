/** Finds a table's header and data rows, and assigns its columns by --columns, the header or the values. */
import { FormatError, listed, quoted } from "../format-error.ts";
import type { ReadContext } from "../format.ts";
import { MISSING, PREDICTION_NAME } from "../labels.ts";
import type { Row, Table } from "./cells.ts";
import {
  type Columns,
  COLUMNS_ADVICE,
  columnsFromNames,
  columnsFromOption,
  isLabelName,
  namesCoordinates,
  usedColumns,
} from "./columns.ts";
import { guessColumns, isOnes, repeatsLikeLabels } from "./guess-columns.ts";
import { isNumber } from "./numbers.ts";

/** A table that is wider than this is not guessed at, so its other columns need not be parsed. */
const MAX_GUESSED_COLUMNS = 16;

/** Of the rows, for an unnamed column with gaps to be one of labels. */
const MIN_LABELLED_SHARE = 0.1;

interface Layout {
  readonly columns: Columns;
  /** Each view's x and y are followed by a column of ones, so pixels count from 1. */
  readonly isProgressiveX: boolean;
}

export function findLayout(table: Table, sections: TableSections, context: ReadContext): Layout {
  const { header } = sections;
  const given = context.columns?.trim().split(/\s*[,;]\s*|\s+/);
  const names = given ?? header?.cells;
  if (names) checkWidths(table, names.length, given ? "--columns names" : "the header names");
  const columns = given
    ? columnsFromOption(given)
    : header
      ? columnsFromHeader(header, context)
      : guessFromValues(table, sections, context);

  const used = usedColumns(columns);
  const [, y1, , y2] = columns.coordinates;
  const ones = [y1 + 1, y2 + 1];
  const isProgressiveX =
    columns.coordinates.length === 4 &&
    ones.every((column) => !used.has(column) && isOnes(table.values(column)));
  if (isProgressiveX) ones.forEach((column) => checkOnes(table, column));

  if (columns.label !== undefined && table.isEmpty(columns.label)) {
    context.warn("its column of labels is empty, so it opens unlabelled.");
  }
  const unread = (given ? [] : (header?.cells ?? [])).filter(
    (name, column) =>
      name !== "" && !used.has(column) && !(isProgressiveX && ones.includes(column)),
  );
  if (unread.length > 0) {
    context.warn(`Pairfit has no use for ${listed(unread.map(quoted))}; --columns can give one.`);
  }
  return { columns, isProgressiveX };
}

function columnsFromHeader({ cells, line }: Row, { isResult }: ReadContext): Columns {
  const columns = columnsFromNames(cells, `its header on line ${line}`);
  const label = isResult ? cells.findIndex((name) => PREDICTION_NAME.test(name)) : -1;
  return label < 0 ? columns : { ...columns, label, name: undefined };
}

function guessFromValues(
  table: Table,
  { width, hasRowNames, otherNames }: TableSections,
  { warn }: ReadContext,
): Columns {
  if (width > MAX_GUESSED_COLUMNS) {
    throw new FormatError(
      `it has ${width} columns with no names. Expected one match on each line. ${COLUMNS_ADVICE}`,
    );
  }
  checkWidths(table, width, "most lines have");
  // Without a header, a short row's later cells may have shifted into the gap.
  const short = table.rows.find(({ length }) => length < width);
  if (short) {
    throw new FormatError(
      `line ${short.line} has only ${short.cells.length} of the ${width} cells that most lines have.`,
    );
  }
  const filled = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !table.isEmpty(column) && !(hasRowNames && column === 0),
  );
  const { coordinates, label, score } = guessColumns(
    filled.map((column) => table.values(column)),
    warn,
  );
  if (label) checkGuessedLabels(table, filled[label], otherNames.at(filled[label]));
  return {
    coordinates: coordinates.map((index) => filled[index]),
    label: label && filled[label],
    score: score && filled[score],
  };
}

/** Words may also be ids, which do not repeat, or remarks, which few rows have. */
function checkGuessedLabels(table: Table, column: number, name = ""): void {
  const texts = table.texts(column, "the label");
  const given = texts.filter((text) => !MISSING.test(text));
  if (given.every((text) => isNumber(text)) && !texts.includes("")) return;
  const isNamedOtherwise =
    name !== "" && !isLabelName(name) && !given.some((text) => isNumber(text));
  const isSparse = given.length < MIN_LABELLED_SHARE * texts.length;
  if (repeatsLikeLabels(texts) && !isSparse && !isNamedOtherwise) return;
  throw new FormatError(`its column ${column + 1} may not be labels. ${COLUMNS_ADVICE}`);
}

function checkWidths(table: Table, width: number, source: string): void {
  const long = table.rows.find(({ cells }) => cells.length > width);
  if (!long) return;
  const isSplit = long.cells.every((cell) => /^-?\d+$/.test(cell));
  const advice = isSplit
    ? "If it has decimal commas, save it with semicolons between the cells."
    : COLUMNS_ADVICE;
  throw new FormatError(
    `line ${long.line} has ${long.cells.length} cells, but ${source} ${width}. ${advice}`,
  );
}

function checkOnes(table: Table, column: number): void {
  const row = table.values(column).findIndex((value) => value !== 1);
  if (row < 0) return;
  throw new FormatError(
    `${table.place(row)} has ${quoted(table.cell(row, column))} in column ${column + 1}, ` +
      "where the layout x1 y1 1 x2 y2 1 has a 1.",
  );
}

/** Rows from the end of the table that show what a row of data is like. */
const TYPICAL_ROWS = 51;

export interface TableSections {
  /** The row that names the columns, lined up with the data. */
  readonly header: Row | null;
  readonly data: readonly Row[];
  /** The number of cells in a typical row of data. */
  readonly width: number;
  /** Without a header: a line of other names showed that the first column names the rows. */
  readonly hasRowNames: boolean;
  /** That line's names, unless they are placeholders. */
  readonly otherNames: readonly string[];
}

export function findSections(rows: readonly Row[], context: ReadContext): TableSections {
  const uncommented = rows.filter(({ isComment }) => !isComment);
  const typical = uncommented.slice(-TYPICAL_ROWS).filter((row) => countNumbers(row) >= 2);
  if (typical.length === 0) {
    throw new FormatError(
      "it holds no rows of numbers. Expected a table of x1, y1, x2, y2 for matches, " +
        "or of x, y for points.",
    );
  }
  const width = widthOf(typical, uncommented);
  const numbers = commonest(typical.map(countNumbers));
  const firstFull =
    uncommented.find((row) => row.cells.length === width && countNumbers(row) >= numbers) ??
    typical[0];
  const header = findHeader(rows.slice(0, rows.indexOf(firstFull)), width);

  // A first row with a bad or missing cell is data to report, not a title to skip.
  const mayBeData = (row: Row): boolean =>
    header
      ? countNumbers(row) > 0 ||
        (row.cells.length > 4 && row.cells.every((cell) => /^nan$/i.test(cell)))
      : 2 * countNumbers(row) >= numbers && (row.cells.length === width || isNumber(row.cells[0]));
  const below = uncommented.filter(({ line }) => line > (header?.line ?? 0));
  const first = below.findIndex((row) => row === firstFull || mayBeData(row));
  const start = !header && isColumnNumbers(below[first], below[first + 1]) ? first + 1 : first;
  const unnamed = header ? undefined : below.slice(0, start).findLast(isPlaceholders);
  const skipped = below.slice(0, start).filter((row) => row !== unnamed || isNumber(row.cells[0]));
  if (context.columns === undefined) reportSkipped(skipped, { header, width }, context);

  // Joining files repeats their header.
  const data = below.slice(start).filter((row) => !header || !isSame(row, header));
  const names = header ? undefined : (unnamed ?? below.slice(0, start).at(-1));
  const { cells = [] } = names ? alignHeader(names, width, data) : {};
  const hasRowNames =
    cells.length === width && ROW_NAMES.test(cells[0]) && (!!unnamed || startWithNames(data));
  const otherNames = unnamed || cells.length !== width ? [] : cells;
  return {
    header: header && alignHeader(header, width, data),
    data,
    width,
    hasRowNames,
    otherNames,
  };
}

/** A last column may be empty in most rows, as labels are for outliers. */
function widthOf(typical: readonly Row[], rows: readonly Row[]): number {
  const usual = commonest(typical.map(({ cells }) => cells.length));
  const written = commonest(typical.map(({ length }) => length));
  const fillsNext = (row: Row): boolean =>
    row.length === written && row.cells.length === usual + 1 && countNumbers(row) >= 2;
  return rows.some(fillsNext) ? usual + 1 : usual;
}

/** What R, pandas and MATLAB call the column of row names. */
const ROW_NAMES = /^(|X|Row|rowname|index|Unnamed: 0|\.\.\.1)$/;

/** Numbered names that say nothing: R's V1 and X1, MATLAB's Var1, Excel's Column1 and pandas' 0. */
function isPlaceholders({ cells }: Row): boolean {
  const names = ROW_NAMES.test(cells[0]) ? cells.slice(1) : cells;
  const [, stem, first] = /^(.*?)([01])$/.exec(names[0] ?? "") ?? [];
  const numbered = names.filter((name, at) => name === `${stem}${Number(first) + at}`).length;
  // `cbind(m, label)` names only the labels.
  return (
    numbered >= Math.max(2, names.length - 1) &&
    (numbered === names.length || isLabelName(names.at(-1) ?? ""))
  );
}

/** A comment counts only if it fits the data: NumPy writes its header as one, but so is prose. */
function findHeader(rows: readonly Row[], width: number): Row | null {
  const candidates = rows.map((row) => {
    // A header may use another delimiter than its rows.
    const cells = row.cells.length === 1 ? row.cells[0].split(/[\s,;]+/) : row.cells;
    return { ...row, cells: withoutUnits(cells), mustFit: row.isComment || cells !== row.cells };
  });
  const isHeader = (row: (typeof candidates)[number]): boolean =>
    (row.mustFit ? row.cells.length === width : countNumbers(row) < 2) &&
    namesCoordinates(row.cells) &&
    !isPlaceholders(row);
  return candidates.findLast(isHeader) ?? null;
}

/** A plain title needs no mention, but a line that may be names or numbers does. */
function reportSkipped(
  rows: readonly Row[],
  { header, width }: Pick<TableSections, "header" | "width">,
  { warn }: ReadContext,
): void {
  const notable = header
    ? rows
    : rows.filter((row) => row.cells.length === width || countNumbers(row) > 0);
  if (notable.length === 0) return;
  const lines = listed(notable.map(({ line, cells }) => `${line} (${quoted(cells.join(" "))})`));
  const order = header ? "" : " The columns were taken in the usual order; --columns changes that.";
  warn(`line ${lines} is not data or a header that Pairfit knows, and was skipped.${order}`);
}

/** Where spaces are the delimiter, the "(px)" of "x1 (px)" is no column. */
function withoutUnits(cells: readonly string[]): string[] {
  return cells.filter((cell) => !/^[([]\p{L}+[)\]]$/u.test(cell));
}

/** R leaves the column of row names out of its header. */
function alignHeader(header: Row, width: number, data: readonly Row[]): Row {
  const isShort = header.cells.length === width - 1 && startWithNames(data);
  return isShort ? { ...header, cells: ["", ...header.cells] } : header;
}

function startWithNames(rows: readonly Row[]): boolean {
  const names = rows.map(({ cells }) => cells[0]);
  const isWhole = (cell = ""): boolean => /^\d+$/.test(cell);
  // After a subset, the numbers have gaps. Then they differ from an x only by being whole.
  const areNames =
    names.every((name, row) => name === String(row + 1)) ||
    !names.some(isNumber) ||
    (names.every((name) => isWhole(name)) && !rows.every(({ cells }) => isWhole(cells[1])));
  return areNames && new Set(names).size === names.length;
}

/** pandas calls unnamed columns 0, 1, 2, … */
function isColumnNumbers(row: Row, next?: Row): boolean {
  const { cells } = row;
  const names = cells[0] === "" ? cells.slice(1) : cells;
  const counts =
    names.length >= (names === cells ? 4 : 2) && isPlaceholders(row) && names[0] === "0";
  return counts && (cells[0] === "" || !!next?.cells.some((cell) => /[.,]/.test(cell)));
}

function isSame(a: Row, b: Row): boolean {
  return a.cells.length === b.cells.length && a.cells.every((cell, i) => cell === b.cells[i]);
}

function countNumbers({ cells }: Row): number {
  return cells.filter(isNumber).length;
}

/** A tie goes to the value that got there first. */
function commonest(values: readonly number[]): number {
  const counts = values.map((value) => values.filter((other) => other === value).length);
  return values[counts.indexOf(Math.max(...counts))];
}
