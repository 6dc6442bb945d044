import { whole } from "../counting.ts";
import type { MoreMatches } from "../matching/find-more.ts";
import { InputError } from "../input-error.ts";
import { MAX_POINTS } from "../limits.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import { pointSet, selectRows, pointsFromRows, type PointSet } from "../points.ts";
import { ORIGINS, type PairDocument } from "./document.ts";
import { assignLabel, lockLabels, withFlags } from "./label-edits.ts";
import { clampToPhoto, isOnPhoto } from "./photo-edits.ts";
import { refit } from "./refit.ts";
import { withRepeats } from "./repeats.ts";
import { appendRows, keepRows, rowsWhere } from "./rows.ts";
import { indexInView, type Point, pointOf, type View, viewsOf } from "../geometry/views.ts";

/** Pixels. Two matches this close in both photos are one feature, found twice. */
export const SAME_MATCH_DISTANCE = 1;

/** A row placed by hand, after the last one. It has no score, and its label is locked. */
export function addMatch(document: PairDocument, row: number[], label: number): PairDocument {
  const points = pointsFromRows([row], document.points.dimension);
  if (!viewsOf(points).every((view) => isOnPhoto(document, view, pointOf(points, 0, view)))) {
    throw new InputError("That point lies outside the photo, so nothing was added.");
  }
  const longer = appendWithinLimit(document, { points }, ORIGINS.byHand);
  return assignLabel(longer, Int32Array.of(document.points.count), label);
}

/**
 * Matches that were found for structures. They stay unlocked, since nobody has looked at them. Among
 * a file's matches they have no score, because its scores are on a scale of their own.
 */
export function addFound(document: PairDocument, found: MoreMatches): PairDocument {
  const fresh = newRows(found.points, [deletedPoints(document)]);
  if (fresh.length === 0) return document;
  const points = selectRows(found.points, fresh);
  const scores = Float64Array.from(fresh, (row) => found.scores[row]);
  const added = document.matchSettings ? { points, scores } : { points };
  const longer = appendWithinLimit(document, added, ORIGINS.guided);
  const foundLabels = fresh.map((row) => found.labels[row]);
  const labels = longer.labels.slice();
  labels.set(foundLabels, document.points.count);
  return refit({ ...longer, labels }, foundLabels);
}

export function deletedPoints({ deletedMatches }: PairDocument): PointSet {
  return pointSet(Float64Array.from(deletedMatches), 4);
}

/** Those of a matcher's rows that are in none of the known sets. */
export function newRows(found: PointSet, known: readonly PointSet[]): Int32Array {
  const twins = known.map((points) => findTwins(found, points, SAME_MATCH_DISTANCE));
  return rowsWhere(found.count, (row) => twins.every((twin) => twin[row] === NO_TWIN));
}

/**
 * Moves one point of a match and its repeats, no further than the photo's edge. The match then
 * counts as placed by hand, and its old position as deleted.
 */
export function movePoint(
  document: PairDocument,
  row: number,
  view: View,
  to: Point,
): PairDocument {
  const { points } = document;
  const from = pointOf(points, row, view);
  const target = clampToPhoto(document, view, to, from);
  // A track that is never seen has no point to move.
  if (from.includes(NaN) || target.every((value, axis) => value === from[axis])) return document;
  const rows = withRepeats(points, [row]);
  const [coordinates, origins] = [points.coordinates.slice(), document.origins.slice()];
  for (const each of rows) {
    coordinates.set(target, indexInView(points, each, view));
    origins[each] = ORIGINS.byHand;
  }
  const moved = {
    ...document,
    points: { ...points, coordinates },
    confirmed: withFlags(document.confirmed, rows, 0),
    origins,
    deletedMatches: withDeleted(document, rows),
  };
  return refit(
    lockLabels(moved, rows),
    rows.map((each) => document.labels[each]),
  );
}

export function deleteMatches(document: PairDocument, rows: Int32Array): PairDocument {
  const deleted = new Set(rows);
  const kept = rowsWhere(document.points.count, (row) => !deleted.has(row));
  return refit(
    keepRows({ ...document, deletedMatches: withDeleted(document, rows) }, kept),
    rows.map((row) => document.labels[row]),
  );
}

/** Only a match that a matcher could find again need be remembered. */
function withDeleted(document: PairDocument, rows: Int32Array): readonly number[] {
  const { points, origins, deletedMatches } = document;
  const found = rows.filter((row) => origins[row] !== ORIGINS.byHand);
  if (points.dimension !== 4 || found.length === 0) return deletedMatches;
  return deletedMatches.concat(Array.from(selectRows(points, found).coordinates));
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
