import { whole } from "../counting.ts";
import type { MoreMatches } from "../matching/find-more.ts";
import { InputError } from "../input-error.ts";
import { MAX_POINTS } from "../limits.ts";
import { pointsFromRows, type PointSet } from "../points.ts";
import { ORIGINS, type PairDocument } from "./document.ts";
import { assignLabel, lockLabels, withFlags } from "./label-edits.ts";
import { refit } from "./refit.ts";
import { appendRows, keepRows, rowsWhere } from "./rows.ts";
import { columnOf, type Point, type View } from "../geometry/views.ts";

/** A row placed by hand, after the last one. It has no score, and its label is locked. */
export function addMatch(document: PairDocument, row: number[], label: number): PairDocument {
  const points = pointsFromRows([row], document.points.dimension);
  const longer = appendWithinLimit(document, { points }, ORIGINS.byHand);
  return assignLabel(longer, Int32Array.of(document.points.count), label);
}

/**
 * Matches that were found for structures. They stay unlocked, since nobody has looked at them. Among
 * a file's matches they have no score, because its scores are on a scale of their own.
 */
export function addFound(document: PairDocument, found: MoreMatches): PairDocument {
  const { points, scores } = found;
  const added = document.matchSettings ? { points, scores } : { points };
  const longer = appendWithinLimit(document, added, ORIGINS.guided);
  const labels = longer.labels.slice();
  labels.set(found.labels, document.points.count);
  return refit({ ...longer, labels }, found.labels);
}

/** Moves one end of a match, and locks it so that matching again keeps it. */
export function movePoint(
  document: PairDocument,
  row: number,
  view: View,
  to: Point,
): PairDocument {
  const coordinates = document.points.coordinates.slice();
  coordinates.set(to, row * document.points.dimension + columnOf(document.points, view));
  const confirmed = withFlags(document.confirmed, Int32Array.of(row), 0);
  const moved = { ...document, points: { ...document.points, coordinates }, confirmed };
  return refit(lockLabels(moved, Int32Array.of(row)), [document.labels[row]]);
}

export function deleteMatches(document: PairDocument, rows: Int32Array): PairDocument {
  const deleted = new Set(rows);
  const kept = rowsWhere(document.points.count, (row) => !deleted.has(row));
  return refit(
    keepRows(document, kept),
    rows.map((row) => document.labels[row]),
  );
}

function appendWithinLimit(
  document: PairDocument,
  added: { points: PointSet; scores?: Float64Array },
  origin: number,
): PairDocument {
  if (document.points.count + added.points.count > MAX_POINTS) {
    const limit = whole(MAX_POINTS);
    throw new InputError(`A pair holds at most ${limit} matches. Delete some first.`);
  }
  return appendRows(document, added, origin);
}
