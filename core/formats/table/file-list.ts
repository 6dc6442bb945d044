/** A table that names files: two photos, or one file of matches, in each row. */
import { decodeText } from "../bytes/text.ts";
import { pairByName, wordsOf } from "../arrays/view-names.ts";
import { cellsOf, DELIMITERS, namedDelimiter, SPACES, splitRows } from "./cells.ts";

export type KindOfName = (name: string) => string | null;

export interface ListRow {
  readonly line: number;
  /** The line as it stands, which may be one name with a comma in it. */
  readonly text: string;
  /** Empty for a title, a header or a comment. */
  readonly names: readonly string[];
  readonly isHeader: boolean;
}

/** A name may start with `%` or `//`, unlike a number. */
const COMMENT_MARKER = /^(#+|(%+|\/\/)(?=\s)|```|\cZ)\s*/;

/** Lines from which the delimiter is detected. */
const SAMPLE_LINES = 60;

export function readFileList(bytes: Uint8Array, kindOf: KindOfName, encoding?: string): ListRow[] {
  const { text } = decodeText(bytes, encoding);
  const lines = text.split("\n");
  const sample = lines.filter((line) => line.includes(".")).slice(0, SAMPLE_LINES);
  const delimiter = namedDelimiter(text) ?? bestDelimiter(sample, kindOf);
  let columns: readonly number[] = [];
  return splitRows(text, delimiter, COMMENT_MARKER)
    .filter(({ isComment }) => !isComment)
    .map(({ line, cells: split }) => {
      const written = lines[line - 1].trim();
      const cells = cellsOfLine(written, split, delimiter, kindOf).map(unquoted);
      const names = namesIn(cells, columns, kindOf);
      const views = names.length === 0 ? viewColumns(cells) : undefined;
      columns = views ?? columns;
      return { line, text: written, names, isHeader: views !== undefined };
    });
}

/** A typed list may use another delimiter on each line, and leave a name with spaces unquoted. */
function cellsOfLine(
  line: string,
  split: readonly string[],
  delimiter: string,
  kindOf: KindOfName,
): readonly string[] {
  if (delimiter !== SPACES && split.length > 1 && countNames(split, kindOf) > 0) return split;
  const own = bestDelimiter([line], kindOf);
  const cells = cellsOf(line, own);
  const count = countNames(cells, kindOf);
  if (count === 0) return split;
  return own === SPACES && count === 1 && !kindOf(cells[0]) ? [line] : cells;
}

function unquoted(cell: string): string {
  return cell.trim().replace(/^"(.*)"$/, "$1");
}

function countNames(cells: readonly string[], kindOf: KindOfName): number {
  return cells.filter((cell) => kindOf(unquoted(cell))).length;
}

/** The delimiter that yields the most file names. Spaces come last, since names may hold them. */
function bestDelimiter(lines: readonly string[], kindOf: KindOfName): string {
  const scores = DELIMITERS.map((delimiter) =>
    lines
      .map((line) => cellsOf(line, delimiter))
      .reduce((sum, cells) => sum + (cells.length > 1 ? countNames(cells, kindOf) : 0), 0),
  );
  return DELIMITERS[scores.indexOf(Math.max(...scores))];
}

/** Where a header such as "id, right, left" has the first photo and the second. */
function viewColumns(cells: readonly string[]): number[] | undefined {
  const pairs = pairByName(cells.map((name, column) => ({ name, column })));
  const pair = pairs.find(({ views }) => !/mask|thumb/i.test(views[0].name));
  return pair?.views.map(({ column }) => column);
}

function namesIn(
  cells: readonly string[],
  columns: readonly number[],
  kindOf: KindOfName,
): string[] {
  const start = cells.findIndex((cell) => kindOf(cell));
  if (start < 0) return [];
  const isPhoto = (cell = ""): boolean => kindOf(cell) === "photo";
  const headed = columns.map((column) => cells[column]).filter((cell) => isPhoto(cell));
  const images = cells.filter((cell) => isPhoto(cell));
  // A line may give each photo's mask as well.
  const unmasked = images.filter((cell) => !wordsOf(cell).some((word) => /^masks?$/.test(word)));
  const photos = (headed.length === 2 ? headed : unmasked.length >= 2 ? unmasked : images).slice(
    0,
    2,
  );
  if (!isPhoto(cells[start])) return [cells[start], ...(photos.length === 2 ? photos : [])];
  // The second photo may have an unknown extension.
  return photos.length === 2 ? photos : cells.slice(start).filter(Boolean).slice(0, 2);
}
