/** Tells a table's header and data from the titles and comments around them. */
import type { ReadContext } from "../format.ts";
import { FormatError, listed, quoted } from "../format-error.ts";
import type { Row } from "./cells.ts";
import { namesCoordinates } from "./columns.ts";
import { isNumber } from "./numbers.ts";

/** Rows from the end of the table that show what a row of data is like. */
const TYPICAL_ROWS = 51;

export interface Parts {
  /** The row that names the columns, lined up with the data. */
  readonly header: Row | null;
  readonly data: readonly Row[];
  /** The number of cells in a typical row of data. */
  readonly width: number;
}

export function findParts(rows: readonly Row[], context: ReadContext): Parts {
  const uncommented = rows.filter(({ isComment }) => !isComment);
  const typical = uncommented.slice(-TYPICAL_ROWS).filter((row) => countNumbers(row) >= 2);
  if (typical.length === 0) {
    throw new FormatError(
      "it holds no rows of numbers. Expected a table of x1, y1, x2, y2 for matches, " +
        "or of x, y for points.",
    );
  }
  const width = commonest(typical.map(({ cells }) => cells.length));
  const numbers = commonest(typical.map(countNumbers));
  const firstFull =
    uncommented.find((row) => row.cells.length === width && countNumbers(row) >= numbers) ??
    typical[0];
  const header = findHeader(rows.slice(0, rows.indexOf(firstFull)), width);

  // A first row with a bad or missing cell is data to report, not a title to skip.
  const mayBeData = (row: Row): boolean =>
    header
      ? countNumbers(row) > 0
      : 2 * countNumbers(row) >= numbers && (row.cells.length === width || isNumber(row.cells[0]));
  const below = uncommented.filter(({ line }) => line > (header?.line ?? 0));
  const first = below.findIndex((row) => row === firstFull || mayBeData(row));
  const start = !header && isColumnNumbers(below[first], below[first + 1]) ? first + 1 : first;
  if (context.columns === undefined)
    reportSkipped(below.slice(0, start), { header, width }, context);

  // Joining files repeats their header.
  const data = below.slice(start).filter((row) => !header || !isSame(row, header));
  return { header: header && lineUp(header, width, data), data, width };
}

/** A comment counts only if it fits the data: NumPy writes its header as one, but so is prose. */
function findHeader(rows: readonly Row[], width: number): Row | null {
  const candidates = rows.map((row) => {
    // A header need not be parted in the way that its rows are.
    const cells = row.cells.length === 1 ? row.cells[0].split(/[\s,;]+/) : row.cells;
    return { ...row, cells: withoutUnits(cells), mustFit: row.isComment || cells !== row.cells };
  });
  const isHeader = (row: (typeof candidates)[number]): boolean =>
    (row.mustFit ? row.cells.length === width : countNumbers(row) < 2) &&
    namesCoordinates(row.cells);
  return candidates.findLast(isHeader) ?? null;
}

/** A plain title needs no mention, but a line that may be names or numbers does. */
function reportSkipped(
  rows: readonly Row[],
  { header, width }: Omit<Parts, "data">,
  { warn }: ReadContext,
): void {
  const telling = header
    ? rows
    : rows.filter((row) => row.cells.length === width || countNumbers(row) > 0);
  if (telling.length === 0) return;
  const lines = listed(telling.map(({ line, cells }) => `${line} (${quoted(cells.join(" "))})`));
  const order = header ? "" : " The columns were taken in the usual order; --columns changes that.";
  warn(`line ${lines} is not data or a header that Pairfit knows, and was skipped.${order}`);
}

/** Where spaces part the cells, the "(px)" of "x1 (px)" is no column. */
function withoutUnits(cells: readonly string[]): string[] {
  return cells.filter((cell) => !/^[([]\p{L}+[)\]]$/u.test(cell));
}

/** R leaves the column of row names out of its header. */
function lineUp(header: Row, width: number, data: readonly Row[]): Row {
  const hasRowNames =
    header.cells.length === width - 1 &&
    data.every(({ cells }, row) => cells[0] === String(row + 1));
  return hasRowNames ? { ...header, cells: ["", ...header.cells] } : header;
}

/** pandas calls unnamed columns 0, 1, 2, … */
function isColumnNumbers({ cells }: Row, next?: Row): boolean {
  const names = cells[0] === "" ? cells.slice(1) : cells;
  const counts = names.length >= 4 && names.every((name, index) => name === String(index));
  return counts && next !== undefined && next.cells.some((cell) => /[.,]/.test(cell));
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
