import type { Matches } from "../matching/matches.ts";
import type { MatchSettings } from "../matching/settings.ts";
import { selectRows, type PointSet } from "../points.ts";
import { NO_REFERENCE, ORIGINS, type PairDocument } from "./document.ts";
import { appendRows, keepRows, rowsWhere } from "./rows.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";

/** Pixels. Two matches this close in both photos are one feature, found twice. */
const SAME_MATCH_DISTANCE = 1;

/**
 * The document with new matches in place of its old ones. The user's work stays, as the first rows:
 * matches with locked labels, and those added by hand.
 */
export function applyMatches(
  document: PairDocument,
  matches: Matches,
  settings: MatchSettings,
): PairDocument {
  const { points, locked, origins } = document;
  const kept = keepRows(
    document,
    rowsWhere(points.count, (row) => locked[row] === 1 || origins[row] === ORIGINS.byHand),
  );
  const matched = appendRows(kept, withoutRepeats(matches, kept.points), ORIGINS.detected);
  return {
    ...matched,
    // Other matches may call for another model, unless labels that were set under this one stay.
    ...(document.autoModel && !locked.includes(1) && { autoModel: { reason: null } }),
    reference: matched.reference?.some((label) => label !== NO_REFERENCE)
      ? matched.reference
      : null,
    labelSource: "none",
    matchSettings: settings,
    status: "new",
  };
}

function withoutRepeats(matches: Matches, known: PointSet): Matches {
  const twins = findTwins(matches.points, known, SAME_MATCH_DISTANCE);
  const fresh = rowsWhere(twins.length, (row) => twins[row] === NO_TWIN);
  return {
    points: selectRows(matches.points, fresh),
    scores: Float64Array.from(fresh, (row) => matches.scores[row]),
  };
}
