/** Compares a result with the file that it was made from, and carries its edits to that file's new rows. */
import { pointSet, pointsToRows, type PointSet, rowOf } from "../points.ts";
import { referenceFor } from "../project/apply-fit.ts";
import { blankColumn, COLUMN_NAMES, NO_ROW, rowsWithIds } from "../project/columns.ts";
import { ORIGINS, type PairDocument } from "../project/document.ts";
import { historyAfter, type Project, reverted } from "../project/history.ts";
import { deletedPoints } from "../project/match-edits.ts";
import { refit } from "../project/refit.ts";
import { labelSizes, rowsWhere } from "../project/rows.ts";
import { asAbsent } from "../project/structure-identity.ts";

/** A file that keeps less than this share of a result's rows is another file, not a new version. */
const MIN_SHARED = 0.5;

/** Whether the result was made from the rows and labels that `input` holds now. */
export function isMadeFrom(result: Project, input: PairDocument): boolean {
  // Without a history back to the start, only the rows that are left can tell.
  if (result.history.before === "edits") {
    const { twins, isKnown, lost } = alignRows(result, input);
    const isKept = (row: number): boolean => isUsersRow(result.document, row);
    return twins.every((twin, row) => twin !== NO_ROW || isKnown(row)) && lost.every(isKept);
  }
  const first = reverted(result);
  const { count, dimension, coordinates } = input.points;
  const [labels, earlierLabels] = [referenceFor(input), referenceFor(first)];
  return (
    dimension === first.points.dimension &&
    coordinates.every((value, at) => Object.is(value + 0, first.points.coordinates[at] + 0)) &&
    first.origins.subarray(count).every((it) => it === ORIGINS.guided || it === ORIGINS.flow) &&
    (labels ? labels.every((label, row) => label === earlierLabels?.[row]) : !earlierLabels)
  );
}

/**
 * The result on the input's rows, in their order, ready for a fit. Shared rows keep their labels and
 * locks, deleted ones stay out, and rows that a person locked or added follow the input's. Null if
 * the two share too few rows.
 */
export function carryEdits(result: Project, input: PairDocument): Project | null {
  const { document } = result;
  const { twins, isKnown, lost } = alignRows(result, input);
  const imported = document.origins.filter((origin) => origin === ORIGINS.imported).length;
  const shared = twins.filter((twin) => twin !== NO_ROW).length;
  if (shared === 0 || shared < MIN_SHARED * imported) return null;

  const inputRows = rowsWhere(twins.length, (row) => twins[row] !== NO_ROW || !isKnown(row));
  const ownRows = lost.filter((row) => isUsersRow(document, row));
  const sources = [...inputRows.map((row) => twins[row]), ...ownRows];
  const coordinates = Float64Array.from(
    [
      ...Array.from(inputRows, (row) => [...rowOf(input.points, row)]),
      ...Array.from(ownRows, (row) => [...rowOf(document.points, row)]),
    ].flat(),
  );
  const fromInput = { scores: input.scores, reference: referenceFor(input) };
  const columns = COLUMN_NAMES.map((name) => {
    const isInputs = name === "scores" || name === "reference";
    const [values, rows] = isInputs ? [fromInput[name], inputRows] : [document[name], sources];
    const column = values && blankColumn(name, sources.length);
    rows.forEach((row: number, at: number) => {
      if (column && row !== NO_ROW) column[at] = values[row];
    });
    return [name, column];
  });

  // Ids must rise with the rows, so each row's new id is its index.
  const newIds = new Map(sources.map((row, id) => [row, id]));
  const moved: PairDocument = {
    ...document,
    ...Object.fromEntries(columns),
    points: pointSet(coordinates, input.points.dimension),
    ids: Int32Array.from(sources.keys()),
    nextId: sources.length,
  };
  const inUse = labelSizes(moved.labels);
  const gone = document.structures.filter(({ label }) => !inUse.has(label));
  const absentStructures = [
    ...document.absentStructures,
    ...gone.map((structure) => asAbsent(document, structure)),
  ].map((absent) => ({
    ...absent,
    rows: Array.from(rowsWithIds(document.ids, absent.rows))
      .flatMap((row) => newIds.get(row) ?? [])
      .sort((a, b) => a - b),
  }));
  const labels = gone.map(({ label }) => label);
  return {
    document: refit({ ...moved, absentStructures }, labels),
    history: { ...historyAfter(result.history), before: "edits" },
  };
}

/** Pairs the input's rows with the result's by their exact coordinates, repeats in turn. */
function alignRows(
  result: Project,
  { points }: PairDocument,
): {
  /** For each row of the input, the result's row or `NO_ROW`. */
  twins: Int32Array;
  /** Whether the result once held this row of the input. */
  isKnown(row: number): boolean;
  /** The result's rows that the input lacks. */
  lost: Int32Array;
} {
  const unpaired = new Map<string, number[]>();
  keysOf(result.document.points).forEach((key, row) => {
    if (!unpaired.get(key)?.push(row)) unpaired.set(key, [row]);
  });
  const keys = keysOf(points);
  const twins = Int32Array.from(keys, (key) => unpaired.get(key)?.shift() ?? NO_ROW);
  const known = new Set([reverted(result).points, deletedPoints(result.document)].flatMap(keysOf));
  return {
    twins,
    isKnown: (row) => known.has(keys[row]),
    lost: Int32Array.from([...unpaired.values()].flat()).sort(),
  };
}

function keysOf(points: PointSet): string[] {
  return pointsToRows(points).map((row) => row.join());
}

function isUsersRow({ locked, origins }: PairDocument, row: number): boolean {
  return locked[row] === 1 || origins[row] !== ORIGINS.imported;
}
