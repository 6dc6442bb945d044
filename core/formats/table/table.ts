import { FormatError, quoted } from "../format-error.ts";
import type { Row } from "./cells.ts";
import { isNumber, parseNumber, type DecimalMark } from "./numbers.ts";

/** How R, pandas, MATLAB and spreadsheets spell a missing value. */
const MISSING = /^(|-|-?nan|na|n\/a|#n\/a|null|none)$/i;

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

  /** The same, but a missing value gives NaN. */
  optionalNumbers(column: number, meaning: string): Float64Array {
    // A row that stops short may have lost an earlier cell, which the later ones then stand in for.
    const short = this.rows.findIndex(({ length }) => length <= column);
    if (short >= 0) {
      throw new FormatError(`${this.place(short)} ends before ${meaning} (column ${column + 1}).`);
    }
    return this.checked(column, meaning, (cell) => MISSING.test(cell));
  }

  private checked(
    column: number,
    meaning: string,
    excuse: (cell: string) => boolean,
  ): Float64Array {
    const values = this.values(column);
    const row = values.findIndex(
      (value, i) => !Number.isFinite(value) && !excuse(this.cell(i, column)),
    );
    if (row < 0) return values;
    const cell = this.cell(row, column);
    const where = `for ${meaning} (column ${column + 1})`;
    if (cell === "") throw new FormatError(`${this.place(row)} has no value ${where}.`);
    const problem =
      Number.isNaN(values[row]) && isNumber(cell)
        ? `but the file is being read with a decimal ${this.mark}. Mend the cell, or give --decimal`
        : "which is not a number";
    throw new FormatError(`${this.place(row)} has ${quoted(cell)} ${where}, ${problem}.`);
  }
}
