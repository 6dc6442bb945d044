/** Settles a table's columns, by the user's word, the header or the values, and checks the rows. */
import type { ReadContext } from "../format.ts";
import { FormatError, listed, quoted } from "../format-error.ts";
import {
  COLUMNS_ADVICE,
  columnsFromNames,
  columnsFromOption,
  usedColumns,
  type Columns,
} from "./columns.ts";
import { guessColumns, isOnes } from "./guess-columns.ts";
import type { Parts } from "./header.ts";
import type { Table } from "./table.ts";

/** A table that is wider than this is not guessed at, so its other columns need not be parsed. */
const MAX_GUESSED_COLUMNS = 16;

interface Layout {
  readonly columns: Columns;
  /** Each view's x and y are followed by a column of ones, so pixels count from 1. */
  readonly isProgressiveX: boolean;
}

export function findLayout(table: Table, { header, width }: Parts, context: ReadContext): Layout {
  const given = context.columns?.trim().split(/\s*[,;]\s*|\s+/);
  const names = given ?? header?.cells;
  if (names) checkWidths(table, names.length, given ? "--columns names" : "the header names");
  const columns = given
    ? columnsFromOption(given)
    : header
      ? columnsFromNames(header.cells, `its header on line ${header.line}`)
      : guessFromValues(table, width, context);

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

function guessFromValues(table: Table, width: number, { warn }: ReadContext): Columns {
  if (width > MAX_GUESSED_COLUMNS) {
    throw new FormatError(
      `it has ${width} columns with no names. Expected one match on each line. ${COLUMNS_ADVICE}`,
    );
  }
  checkWidths(table, width, "most lines have");
  // With no names to go by, a short row's later cells may have slid into the gap.
  const short = table.rows.find(({ cells }) => cells.length < width);
  if (short) {
    throw new FormatError(
      `line ${short.line} has only ${short.cells.length} of the ${width} cells that most lines have.`,
    );
  }
  const filled = Array.from({ length: width }, (_, column) => column).filter(
    (column) => !table.isEmpty(column),
  );
  const { coordinates, label, score } = guessColumns(
    filled.map((column) => table.values(column)),
    warn,
  );
  return {
    coordinates: coordinates.map((index) => filled[index]),
    label: label && filled[label],
    score: score && filled[score],
  };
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
