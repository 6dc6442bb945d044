/** Ids and origins for rows that come without, or whose own cannot be believed. */
import { ORIGINS, type PairDocument } from "./document.ts";

export type RowIdentities = Pick<PairDocument, "ids" | "nextId" | "origins" | "confirmed">;

/** Far more than a pair can use up, and far enough below 2³¹ that no id overflows. */
export const MOST_IDS = 2 ** 30;

/** Ids from `firstId` on. Among a matcher's rows, only one that was placed by hand had no score. */
export function identifyRows(
  { points, scores, matchSettings }: Pick<PairDocument, "points" | "scores" | "matchSettings">,
  firstId = 0,
): RowIdentities {
  const originOf = (row: number): number => {
    if (!matchSettings) return ORIGINS.imported;
    return Number.isNaN(scores?.[row]) ? ORIGINS.byHand : ORIGINS.detected;
  };
  return {
    ids: new Int32Array(points.count).map((_, row) => firstId + row),
    nextId: firstId + points.count,
    origins: new Uint8Array(points.count).map((_, row) => originOf(row)),
    confirmed: new Uint8Array(points.count),
  };
}

/** Whether they are all there, and sound for this many rows. */
export function identifiesRows(
  given: Partial<RowIdentities>,
  count: number,
): given is RowIdentities {
  const { ids, nextId = -1, origins, confirmed } = given;
  if (ids?.length !== count || origins?.length !== count || confirmed?.length !== count) {
    return false;
  }
  const rise = ids.every((id, row) => id > (row === 0 ? -1 : ids[row - 1]));
  return rise && nextId > (ids.at(-1) ?? -1);
}
