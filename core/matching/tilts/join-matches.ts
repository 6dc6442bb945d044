import { findTwins, NO_TWIN } from "../../geometry/twins.ts";
import { pointsFromRows, pointsToRows } from "../../points.ts";
import type { Matches } from "../matches.ts";

/** Searched pixels. Two views place one detail up to this far apart. */
const SAME_MATCH = 3;

/** All the sets as one, best first. A detail that several of them hold is taken from the first. */
export function joinMatches(sets: readonly Matches[], pixelSize: number): Matches {
  let joined: { row: number[]; score: number }[] = [];
  const pointsSoFar = (): Matches["points"] =>
    pointsFromRows(
      joined.map(({ row }) => row),
      4,
    );
  for (const { points, scores } of sets) {
    const twins = findTwins(points, pointsSoFar(), SAME_MATCH * pixelSize);
    const scored = pointsToRows(points).map((row, at) => ({ row, score: scores[at] }));
    joined = joined.concat(scored.filter((_, at) => twins[at] === NO_TWIN));
  }
  joined.sort((a, b) => a.score - b.score);
  return { points: pointsSoFar(), scores: Float64Array.from(joined, ({ score }) => score) };
}
