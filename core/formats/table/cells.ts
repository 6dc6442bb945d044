/** Splits text into rows of cells, detects the delimiter, and reads the cells as numbers or text. */
import Papa from "papaparse";
import { linesOf } from "../bytes/text.ts";
import { checkRowCount, FormatError, quoted } from "../format-error.ts";
import { MISSING } from "../labels.ts";
import { type DecimalMark, isNumber, parseNumber } from "./numbers.ts";

export interface Row {
  /** Counted from 1, as an editor shows it. */
  readonly line: number;
  /** Trimmed, with no empty ones at the end. A comment's cells have lost its marker. */
  readonly cells: readonly string[];
  /** The number of cells as written, with any empty ones at the end. */
  readonly length: number;
  readonly isComment: boolean;
}

/** Any run of spaces and tabs. */
export const SPACES = " ";

/** A tie goes to the earlier. */
export const DELIMITERS = ["\t", ";", "|", ",", SPACES];

/** Lines that start like data, from which the delimiter is detected, and the characters read of each. */
const SAMPLE = { lines: 60, length: 2_000 };

/** Lines allowed for titles and headers, beyond the limit on rows. */
const SPARE_LINES = 1_000;

/** Far beyond any real table, and within what memory holds once it is split. */
const MAX_CELLS = 20_000_000;

/** The last two are the fence round a table copied from Markdown, and DOS's end-of-file mark. */
const COMMENT_MARKER = /^(#+|%+|\/\/|```|\cZ)\s*/;

export function splitTable(text: string): { rows: Row[]; delimiter: string } {
  const sample = sampleLines(text);
  const delimiter = namedDelimiter(text) ?? findDelimiter(sample);
  return { rows: splitRows(text, delimiter), delimiter };
}

/** Excel's `sep=;` on the first line. */
export function namedDelimiter(text: string): string | undefined {
  return /^"?sep=([^\n"])/i.exec(text)?.[1];
}

export function splitRows(text: string, delimiter: string, commentMarker = COMMENT_MARKER): Row[] {
  const hasDirective = namedDelimiter(text) !== undefined;
  const rows: Row[] = [];
  let cellCount = 0;
  const add = (line: number, raw: readonly string[]): void => {
    if (line === 1 && hasDirective) return;
    const cells = raw.map((cell) => cell.trim());
    const isComment = commentMarker.test(cells[0]) && !isSpreadsheetError(cells[0]);
    if (isComment) cells[0] = cells[0].replace(commentMarker, "");
    if (isComment && cells[0] === "" && delimiter === SPACES) cells.shift();
    while (cells.at(-1) === "") cells.pop();
    // Only a comment near the top can be a header.
    if (cells.length === 0 || (isComment && rows.length >= SPARE_LINES)) return;
    checkRowCount(rows.push({ line, cells, length: raw.length, isComment }) - 2 * SPARE_LINES);
    if ((cellCount += cells.length) > MAX_CELLS) {
      throw new FormatError(`it has more cells than the limit of ${MAX_CELLS / 1e6} million.`);
    }
  };
  if (delimiter === SPACES) splitAtSpaces(text, add);
  else splitDelimited(text, delimiter, add);
  return rows;
}

/** `#N/A` and `#DIV/0!` are bad cells, not comments. */
function isSpreadsheetError(cell: string): boolean {
  return /^#(N\/?[AV]|[\p{Lu}/0]+[!?])$/u.test(cell);
}

/** The first lines with digits. It looks at them all, to refuse a huge table before splitting it. */
export function sampleLines(text: string): string[] {
  const sample: string[] = [];
  let count = 0;
  for (const [, line] of linesOf(text)) {
    if (!/\d/.test(line) || COMMENT_MARKER.test(line)) continue;
    checkRowCount(++count - SPARE_LINES);
    if (count <= SAMPLE.lines) sample.push(line.slice(0, SAMPLE.length));
  }
  return sample;
}

/** The delimiter that yields the most numeric cells, and the fewest cells that mix digits with text. */
function findDelimiter(lines: readonly string[]): string {
  const scores = DELIMITERS.map((delimiter) => {
    const cells = lines
      .map((line) => cellsOf(line, delimiter))
      .filter((row) => row.length > 1)
      .flatMap((row) => row.filter((cell) => /\d/.test(cell)));
    const numbers = cells.filter((cell) => isNumber(cell.trim())).length;
    return numbers - (cells.length - numbers) / 2;
  });
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

export function cellsOf(line: string, delimiter: string): string[] {
  if (delimiter === SPACES) return wordsOf(line);
  return Papa.parse<string[]>(line, { delimiter }).data[0] ?? [];
}

function wordsOf(line: string): string[] {
  if (!line.includes('"')) return line.match(/\S+/g) ?? [];
  return Array.from(line.matchAll(/"([^"]*)"|\S+/g), ([word, inner]) => inner ?? word);
}

type AddRow = (line: number, cells: readonly string[]) => void;

function splitAtSpaces(text: string, add: AddRow): void {
  for (const [line, words] of linesOf(text)) {
    const cells = wordsOf(words);
    const remark = cells.indexOf("#", 1);
    if (cells.length > 0) add(line, remark > 0 ? cells.slice(0, remark) : cells);
  }
}

function splitDelimited(text: string, delimiter: string, add: AddRow): void {
  let line = 1;
  // A comment need not close its quotes.
  const tidied = text.includes('"')
    ? text.replace(/^[#%].*/gm, (comment) => comment.replaceAll('"', ""))
    : text;
  Papa.parse<string[]>(tidied, {
    delimiter,
    newline: "\n",
    // Fast mode splits the whole text before the first step.
    fastMode: false,
    step({ data, errors }) {
      if (errors.length > 0) {
        throw new FormatError(`line ${line} has a quotation mark that is not closed properly.`);
      }
      add(line, data);
      line += 1 + data.reduce((sum, cell) => sum + (cell.match(/\n/g)?.length ?? 0), 0);
    },
  });
}

/** A table's rows of data, read a column at a time. */
export class Table {
  private readonly parsed = new Map<number, Float64Array>();

  constructor(
    readonly rows: readonly Row[],
    private readonly mark: DecimalMark,
  ) {}

  cell(row: number, column: number): string {
    return this.rows[row].cells[column] ?? "";
  }

  place(row: number): string {
    return `line ${this.rows[row].line}`;
  }

  isEmpty(column: number): boolean {
    return this.rows.every(({ cells }) => !cells[column]);
  }

  /** NaN for each cell that is not a number. */
  values(column: number): Float64Array {
    let values = this.parsed.get(column);
    if (!values) {
      values = new Float64Array(this.rows.length);
      for (let row = 0; row < values.length; row++) {
        values[row] = parseNumber(this.cell(row, column), this.mark);
      }
      this.parsed.set(column, values);
    }
    return values;
  }

  /** Throws at the first cell that is not a number. `meaning` names the column in the message. */
  numbers(column: number, meaning: string): Float64Array {
    return this.checked(column, meaning, () => false);
  }

  /** Like `numbers`, but a missing value gives NaN. */
  optionalNumbers(column: number, meaning: string): Float64Array {
    this.checkReaches(column, meaning);
    return this.checked(column, meaning, (cell) => MISSING.test(cell));
  }

  texts(column: number, meaning: string): string[] {
    this.checkReaches(column, meaning);
    return this.rows.map((_, row) => this.cell(row, column));
  }

  /** A short row may have lost an earlier cell, which would shift the later ones. */
  private checkReaches(column: number, meaning: string): void {
    const short = this.rows.findIndex(({ length }) => length <= column);
    if (short < 0) return;
    throw new FormatError(`${this.place(short)} ends before ${meaning} (column ${column + 1}).`);
  }

  private checked(
    column: number,
    meaning: string,
    isAllowed: (cell: string) => boolean,
  ): Float64Array {
    const values = this.values(column);
    const row = values.findIndex(
      (value, i) => !Number.isFinite(value) && !isAllowed(this.cell(i, column)),
    );
    if (row < 0) return values;
    const cell = this.cell(row, column);
    const where = `for ${meaning} (column ${column + 1})`;
    if (cell === "") throw new FormatError(`${this.place(row)} has no value ${where}.`);
    const problem =
      Number.isNaN(values[row]) && isNumber(cell)
        ? `but the file is being read with a decimal ${this.mark}. Correct the cell, or give --decimal`
        : "which is not a number";
    throw new FormatError(`${this.place(row)} has ${quoted(cell)} ${where}, ${problem}.`);
  }
}

/** A spreadsheet runs a cell that starts with one of these as a formula, unless `'` comes first. */
const FORMULA = /^'*[=+\-@\t\r]/;

export function escapeFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unescapeFormula(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell) ? cell.slice(1) : cell;
}
