import { findTwins, NO_TWIN } from "../geometry/twins.ts";
import { type PointSet, pointsFromRows, pointsToRows } from "../points.ts";
import type { Keypoints } from "./features.ts";

export interface Matches {
  /** `x1, y1, x2, y2` in pixels of the full-size photos. */
  readonly points: PointSet;
  /** Each match's distance ratio; lower is better. */
  readonly scores: Float64Array;
}

/** A keypoint of the first photo and one of the second, by their indices. */
export interface KeypointMatch {
  readonly from: number;
  readonly to: number;
  readonly score: number;
}

/**
 * The matches as coordinates, best first. Two locations that match in several orientations give one
 * row: duplicates are no new evidence, yet a fit would count them.
 */
export function toMatches(
  first: Keypoints,
  second: Keypoints,
  keypointMatches: KeypointMatch[],
): Matches {
  const distinct = new Map<string, { row: number[]; score: number }>();
  for (const { from, to, score } of keypointMatches.toSorted((a, b) => a.score - b.score)) {
    const row = [...positionOf(first, from), ...positionOf(second, to)];
    const key = row.join();
    if (!distinct.has(key)) distinct.set(key, { row, score });
  }
  const kept = [...distinct.values()];
  const rows = kept.map(({ row }) => row);
  return { points: pointsFromRows(rows, 4), scores: Float64Array.from(kept, ({ score }) => score) };
}

export function positionOf({ positions }: Keypoints, index: number): [number, number] {
  return [positions[2 * index], positions[2 * index + 1]];
}

/** Working pixels. Two simulated views locate one feature up to this far apart. */
const DUPLICATE_RADIUS = 3;

/** The union of the sets, best first. A duplicate is taken from the first set that has it. */
export function mergeMatches(sets: readonly Matches[], pixelSize: number): Matches {
  let merged: { row: number[]; score: number }[] = [];
  const pointsSoFar = (): Matches["points"] =>
    pointsFromRows(
      merged.map(({ row }) => row),
      4,
    );
  for (const { points, scores } of sets) {
    const duplicates = findTwins(points, pointsSoFar(), DUPLICATE_RADIUS * pixelSize);
    const scored = pointsToRows(points).map((row, at) => ({ row, score: scores[at] }));
    merged = merged.concat(scored.filter((_, at) => duplicates[at] === NO_TWIN));
  }
  merged.sort((a, b) => a.score - b.score);
  return { points: pointsSoFar(), scores: Float64Array.from(merged, ({ score }) => score) };
}
