import { firstBadCoordinate, pointSet, type PointSet } from "../../points.ts";
import type { StoredArray } from "../arrays/stored-array.ts";
import { withGaps } from "../arrays/tracks.ts";
import { checkIsText, decodeText, guessedEncodingWarning, isAscii } from "../bytes/text.ts";
import { stemOf } from "../file-name.ts";
import type { Contents, KnownStructure, NamedBytes, PhotoSource, ReadContext } from "../format.ts";
import { checkRowCount, FormatError, quoted } from "../format-error.ts";
import { looksLikeIndexPairs } from "./guess-columns.ts";
import { BOOLEAN, type FileLabels, labelsFromText, MISSING } from "../labels.ts";
import { MATLAB_ORIGIN, shiftPoints } from "../origin.ts";
import { sampleLines, splitTable, Table, unescapeFormula } from "./cells.ts";
import { coordinateNames, type Columns, type FlagColumn } from "./columns.ts";
import { findLayout, findSections } from "./layout.ts";
import { findDecimalMark } from "./numbers.ts";

/** A table of matches within the row limit fits in this, so a huge one is refused before it is all decoded. */
const PROBE_BYTES = 2 ** 25;

export function readTable(file: NamedBytes, context: ReadContext): Contents {
  if (file.bytes.length > PROBE_BYTES) {
    sampleLines(
      checkIsText(decodeText(file.bytes.subarray(0, PROBE_BYTES), context.encoding).text),
    );
  }
  const { text, guessed } = decodeText(file.bytes, context.encoding);
  const { rows, delimiter } = splitTable(checkIsText(text));
  const parts = findSections(rows, context);
  checkRowCount(parts.data.length);
  const table = new Table(parts.data, context.decimal ?? findDecimalMark(parts.data, delimiter));
  const { columns, isProgressiveX } = findLayout(table, parts, context);

  const points = readPoints(table, columns);
  const isGuessed = !parts.header && context.columns === undefined;
  const wantsPoints = context.model === "line" || context.model === "circle";
  if (isGuessed && !(wantsPoints && points.dimension === 2) && looksLikeIndexPairs(points)) {
    throw new FormatError(
      "its first two columns seem to be the indices of matched keypoints, not coordinates. Save " +
        "x1, y1, x2, y2 for each match. If they are coordinates, name them with --columns.",
    );
  }
  const { labels, labelNumbers, structures = [] } = readLabels(table, columns, context) ?? {};
  const accented = structures.find(({ name }) => name && !isAscii(name))?.name;
  if (guessed && accented) context.warn(guessedEncodingWarning(accented));
  const photo = (view: number): PhotoSource | null =>
    points.dimension === 4 ? { kind: "path", path: `${stemOf(file.name)}${view}.*` } : null;
  return {
    points: isProgressiveX ? shiftPoints(points, -MATLAB_ORIGIN) : points,
    ...(isProgressiveX && { origin: MATLAB_ORIGIN }),
    ...(labels && { labels, labelNumbers, structures }),
    scores: readScores(table, columns),
    photoSources: [photo(1), photo(2)],
  };
}

function readPoints(table: Table, { coordinates: columns, flags = [] }: Columns): PointSet {
  const dimension = columns.length;
  const coordinates = new Float64Array(table.rows.length * dimension);
  const names = coordinateNames(dimension);
  columns.forEach((column, axis) => {
    const values =
      dimension > 4
        ? table.optionalNumbers(column, names[axis])
        : table.numbers(column, names[axis]);
    for (let row = 0; row < values.length; row++) coordinates[row * dimension + axis] = values[row];
  });
  const points = pointSet(coordinates, dimension);
  const bad = firstBadCoordinate(points);
  if (bad < 0) return dimension > 4 ? withoutGuesses(points, table, flags) : points;
  const [row, axis] = [Math.floor(bad / dimension), bad % dimension];
  throw new FormatError(
    `${table.place(row)} has ${names[axis ^ 1]} but no ${names[axis]}. Where a track is hidden, leave out both.`,
  );
}

/** The tracks with NaN wherever a flag or a filler says that a point is hidden. */
function withoutGuesses(tracks: PointSet, table: Table, flags: readonly FlagColumn[]): PointSet {
  const [count, frames] = [tracks.count, tracks.dimension / 2];
  const arrayOf = (name: string, shape: number[], values: Float64Array): StoredArray => ({
    name,
    shape,
    kind: "number",
    isColumnMajor: false,
    values: () => values,
  });
  const arrays = Array.from(new Set(flags.map(({ name }) => name)), (name) => {
    const seen = Number(name === "visible");
    const values = new Float64Array(count * frames).fill(seen);
    for (const { column, frame } of flags.filter((flag) => flag.name === name)) {
      for (let row = 0; row < count; row++) {
        values[row * frames + frame] = readFlag(table, row, column) ?? seen;
      }
    }
    return arrayOf(name, [count, frames], values);
  });
  const positions = arrayOf("tracks", [count, frames, 2], tracks.coordinates);
  return pointSet(Float64Array.from(withGaps(positions, 2, arrays).values()), tracks.dimension);
}

/** Null if the cell is empty. */
function readFlag(table: Table, row: number, column: number): number | null {
  const [cell, value] = [table.cell(row, column), table.values(column)[row]];
  if (MISSING.test(cell)) return null;
  if (!Number.isNaN(value)) return value;
  const word = BOOLEAN.exec(cell);
  if (word) return word[1] ? 1 : 0;
  throw new FormatError(
    `${table.place(row)} has ${quoted(cell)} for a visibility. Expected a number, true or false.`,
  );
}

/** A column of names alone serves as the labels. */
function readLabels(
  table: Table,
  { label, name }: Columns,
  context: ReadContext,
): FileLabels | null {
  const column = label ?? name;
  if (column === undefined || table.isEmpty(column)) return null;
  const texts = table.texts(column, "the label").map(unescapeFormula);
  const found = labelsFromText(texts, table.values(column), (row) => table.place(row), context);
  if (!found || name === undefined || name === column) return found;
  const { labels, structures = [] } = found;
  return { ...found, structures: [...structures, ...readNames(table, name, labels)] };
}

function readScores(table: Table, { score, confidence }: Columns): Float64Array | null {
  if (score !== undefined) return table.optionalNumbers(score, "the score");
  if (confidence === undefined) return null;
  return table.optionalNumbers(confidence, "the confidence").map((value) => 1 - value);
}

function readNames(table: Table, column: number, labels: Int32Array): KnownStructure[] {
  const names = new Map<number, string>();
  labels.forEach((label, row) => {
    const name = unescapeFormula(table.cell(row, column));
    if (name !== "" && !names.has(label)) names.set(label, name);
  });
  return Array.from(names, ([label, name]) => ({ label, name }));
}
