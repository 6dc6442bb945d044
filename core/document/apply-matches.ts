import KDBush from "kdbush";
import type { Matches } from "../features/matches.ts";
import type { MatchSettings } from "../features/settings.ts";
import { rowOf, selectRows, type PointSet } from "../points.ts";
import { NO_REFERENCE, type PairDocument } from "./document.ts";
import { appendRows, keepRows, rowsWhere } from "./rows.ts";

/** Pixels. Two matches this close in both photos are one feature, found twice. */
const SAME_MATCH_DISTANCE = 1;

/**
 * The document with new matches in place of its old ones. The user's work stays, as the first rows:
 * matches with locked labels, and those added by hand, which have no score.
 */
export function applyMatches(
  document: PairDocument,
  matches: Matches,
  settings: MatchSettings,
): PairDocument {
  const { points, locked, scores } = document;
  const kept = keepRows(
    document,
    rowsWhere(points.count, (row) => locked[row] === 1 || Number.isNaN(scores?.[row])),
  );
  const matched = appendRows(kept, withoutRepeats(matches, kept.points));
  return {
    ...matched,
    reference: matched.reference?.some((label) => label !== NO_REFERENCE)
      ? matched.reference
      : null,
    labelSource: "none",
    matchSettings: settings,
    status: "new",
  };
}

function withoutRepeats(matches: Matches, known: PointSet): Matches {
  if (known.count === 0) return matches;
  const index = new KDBush(known.count);
  for (let row = 0; row < known.count; row++) {
    const [x1, y1] = rowOf(known, row);
    index.add(x1, y1);
  }
  index.finish();

  const fresh = rowsWhere(matches.points.count, (row) => {
    const [x1, y1, x2, y2] = rowOf(matches.points, row);
    return index.within(x1, y1, SAME_MATCH_DISTANCE).every((near) => {
      const [, , knownX2, knownY2] = rowOf(known, near);
      return Math.hypot(x2 - knownX2, y2 - knownY2) > SAME_MATCH_DISTANCE;
    });
  });
  return {
    points: selectRows(matches.points, fresh),
    scores: Float64Array.from(fresh, (row) => matches.scores[row]),
  };
}
