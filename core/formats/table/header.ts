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

export function findParts(rows: readonly Row[], { warn, columns }: ReadContext): Parts {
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
  const isFull = (row: Row): boolean => row.cells.length === width && countNumbers(row) >= numbers;
  // A first row with a bad or missing cell is data to report, not a title to skip.
  const mayBeData = (row: Row): boolean =>
    2 * countNumbers(row) >= numbers && (row.cells.length === width || isNumber(row.cells[0]));

  const firstFull = uncommented.find(isFull) ?? typical[0];
  const above = rows.slice(0, rows.indexOf(firstFull));
  const header = above.findLast((row) => isHeader(row, width)) ?? null;
  const below = uncommented.filter(({ line }) => line > (header?.line ?? 0));
  const start = below.findIndex((row) =>
    header ? row === firstFull || countNumbers(row) > 0 : row === firstFull || mayBeData(row),
  );
  const numbered = !header && isColumnNumbers(below[start], below[start + 1]);
  const skipped = below.slice(0, numbered ? start + 1 : start);
  const telling = skipped.filter(
    (row) => header ?? (row.cells.length === width || countNumbers(row) > 0),
  );
  if (telling.length > 0 && columns === undefined) {
    const lines = listed(telling.map(({ line, cells }) => `${line} (${quoted(cells.join(" "))})`));
    const order = header
      ? ""
      : " The columns were taken in the usual order; --columns changes that.";
    warn(`line ${lines} is not data or a header that Pairfit knows, and was skipped.${order}`);
  }
  // Joining files repeats their header.
  const data = below.slice(skipped.length).filter((row) => !header || !isSame(row, header));
  return { header: header && lineUp(header, width, firstFull), data, width };
}

/** A comment counts only if it fits the data: NumPy writes its header as one, but so is prose. */
function isHeader(row: Row, width: number): boolean {
  const names = withoutUnits(row.cells);
  const fits = row.isComment ? names.length === width : countNumbers(row) < 2;
  return fits && namesCoordinates(names);
}

/** Where spaces part the cells, the "(px)" of "x1 (px)" is no column. */
function withoutUnits(cells: readonly string[]): string[] {
  return cells.filter((cell) => !/^[([]\p{L}+[)\]]$/u.test(cell));
}

/** R leaves the column of row names out of its header. */
function lineUp(header: Row, width: number, first: Row): Row {
  const cells = withoutUnits(header.cells);
  const hasRowNames = cells.length === width - 1 && /^[01]$/.test(first.cells[0]);
  return { ...header, cells: hasRowNames ? ["", ...cells] : cells };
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
