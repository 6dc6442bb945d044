/** Takes the matches of a new matching into a document, without losing the user's work. */
import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import type { Matches } from "../matching/matches.ts";
import { type PointSet, selectRows } from "../points.ts";
import { holdsWork, NO_REFERENCE, ORIGINS, type PairDocument } from "./document.ts";
import { appendRows, ignoredRows, rowsWhere } from "./rows.ts";
import { idsOfRows, withIds } from "./columns.ts";
import { deletedPoints, newRows } from "./match-edits.ts";
import { paintedLabels } from "./paint-edits.ts";
import { refit } from "./refit.ts";
import { labelsByModel } from "./residuals.ts";
import { asAbsent } from "./structure-identity.ts";

/** Pixels. Matches this close in both photos lie on one structure, whichever detector found them. */
const NEIGHBOUR_DISTANCE = 8;

/** What a document records of a source of matches. */
export interface SourceInfo {
  /** The origin of its rows. */
  readonly name: keyof typeof ORIGINS;
  /** Its settings, as the fields of the document that hold them. */
  readonly options: Partial<Pick<PairDocument, "matchSettings">>;
}

/**
 * The document with a source's new matches in place of those that it gave before. Locked rows and
 * those of other sources remain as the first rows, and deleted ones do not return. New rows get
 * provisional labels, by which the next fit knows the structures again.
 */
export function applyMatches(
  document: PairDocument,
  matches: Matches,
  { name, options }: SourceInfo,
): PairDocument {
  const origin = ORIGINS[name];
  const kept = withIds(document, idsOfRows(document.ids, rowsToKeep(document, origin)));
  const fresh = newRows(matches.points, [kept.points, deletedPoints(kept)]);
  const points = selectRows(matches.points, fresh);
  const scores = Float64Array.from(fresh, (row) => matches.scores[row]);
  const matched = carryLabels(document, appendRows(kept, { points, scores }, origin), points);
  return {
    ...matched,
    // Other matches may call for another model, unless labels that were set under this one stay.
    ...(document.autoModel && !document.locked.includes(1) && { autoModel: { reason: null } }),
    reference: matched.reference?.some((label) => label !== NO_REFERENCE)
      ? matched.reference
      : null,
    labelSource: document.labelSource === "fit" ? "fit" : "none",
    ...options,
    status: "new",
  };
}

/**
 * Detected matches also take the place of a file's, and of the flow that the earlier ones started.
 * Flow on a named or painted structure stays until the next fit, which knows the structure by it.
 * In an ignored area only a person's rows stay.
 */
function rowsToKeep(document: PairDocument, origin: number): Int32Array {
  const { points, labels, locked, origins, structures } = document;
  const ignored = ignoredRows(document);
  const replaced =
    origin === ORIGINS.detected ? [origin, ORIGINS.imported, ORIGINS.flow] : [origin];
  const worked = structures.filter((it) => holdsWork(asAbsent(document, it))).map((it) => it.label);
  const isReplaced = (row: number): boolean =>
    replaced.includes(origins[row]) &&
    !(origins[row] === ORIGINS.flow && worked.includes(labels[row]));
  return rowsWhere(
    points.count,
    (row) =>
      locked[row] === 1 || origins[row] === ORIGINS.byHand || !(isReplaced(row) || ignored[row]),
  );
}

/** Each of the last rows, `added`, joins the structure of its earlier neighbour or else of its model. */
function carryLabels(earlier: PairDocument, later: PairDocument, added: PointSet): PairDocument {
  if (earlier.structures.length + earlier.absentStructures.length === 0) return later;
  const first = later.points.count - added.count;
  const neighbours = findTwins(added, earlier.points, NEIGHBOUR_DISTANCE);
  const byModel = labelsByModel(earlier, added);
  const labels = later.labels.slice();
  neighbours.forEach((row, at) => {
    labels[first + at] = row === NO_TWIN ? byModel[at] : earlier.labels[row];
  });

  const inUse = new Set([...labels, ...paintedLabels(earlier)]);
  const gone = earlier.structures.filter(({ label }) => !inUse.has(label));
  const absentStructures = [
    ...earlier.absentStructures,
    ...gone.map((structure) => asAbsent(earlier, structure)).filter(holdsWork),
  ].map((absent) => {
    const members = new Set(absent.rows);
    const isMember = (row: number): boolean =>
      members.has(row < first ? later.ids[row] : earlier.ids[neighbours[row - first]]);
    return {
      ...absent,
      rows: Array.from(idsOfRows(later.ids, rowsWhere(labels.length, isMember))),
    };
  });
  return refit(
    { ...later, labels, absentStructures },
    gone.map(({ label }) => label),
  );
}
