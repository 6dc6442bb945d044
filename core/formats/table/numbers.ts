/** Numbers as people and spreadsheets spell them. */
import { FormatError, quoted } from "../format-error.ts";

export type DecimalMark = "point" | "comma";

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

/** With thousands separators, as in 1,234.5, 1.234,5 and 1 234,5. */
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}([, '’]\d{3})+(\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}([. '’]\d{3})+(,\d*)?$/,
};

/** 1,234 or 12.345: a fraction or a whole number, and either is a plausible pixel coordinate. */
const AMBIGUOUS = /^[+-]?[1-9]\d?[.,]\d{3}$/;

/** NaN if the cell is not a number when read with this mark. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (mark === "point" && PLAIN.test(cell)) return Number(cell);
  // Full-width digits, no-break spaces, typeset minus signs and Fortran's exponent.
  let text = cell
    .normalize("NFKC")
    .replace(/[−–]/g, "-")
    .replace(/d(?=[+-]\d+$)/i, "e");
  if (GROUPED[mark].test(text)) text = text.replace(mark === "point" ? /[, '’]/g : /[. '’]/g, "");
  if (mark === "comma") text = text.includes(".") ? "" : text.replace(",", ".");
  return PLAIN.test(text) ? Number(text) : NaN;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(parseNumber(cell, "point")) || !Number.isNaN(parseNumber(cell, "comma"));
}

interface Cells {
  readonly line: number;
  readonly cells: readonly string[];
}

/** The mark that most cells need. If every cell is ambiguous, --decimal must be given. */
export function findDecimalMark(rows: readonly Cells[], delimiter: string): DecimalMark {
  const needs = { point: 0, comma: 0 };
  let ambiguous: { line: number; cell: string } | undefined;
  for (const { line, cells } of rows) {
    for (const cell of cells) {
      const hasComma = cell.includes(",");
      if (!hasComma && !cell.includes(".")) continue;
      if (AMBIGUOUS.test(cell)) {
        // Only a spreadsheet set to decimal commas writes 1.234 for a thousand, and it uses ";".
        if (hasComma || delimiter === ";") ambiguous ??= { line, cell };
        continue;
      }
      const mark = cell.lastIndexOf(",") > cell.lastIndexOf(".") ? "comma" : "point";
      if (!Number.isNaN(parseNumber(cell, mark))) needs[mark]++;
    }
  }
  if (ambiguous && needs.point + needs.comma === 0) {
    const { line, cell } = ambiguous;
    throw new FormatError(
      `line ${line} has ${quoted(cell)}, which is ${parseNumber(cell, "point")} with ` +
        `--decimal point and ${parseNumber(cell, "comma")} with --decimal comma. Give one of them.`,
    );
  }
  return needs.comma > needs.point ? "comma" : "point";
}
