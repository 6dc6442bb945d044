import { pointsFromRows, type PointSet } from "../points.ts";
import type { Keypoints } from "./features.ts";

export interface Matches {
  /** `x1, y1, x2, y2` in pixels of the full-size photos. */
  readonly points: PointSet;
  /** Each match's distance ratio; lower is better. */
  readonly scores: Float64Array;
}

/** A keypoint of the first photo and one of the second, by their indices. */
export interface Pairing {
  readonly from: number;
  readonly to: number;
  readonly score: number;
}

/**
 * The rows of the pairings, best first. Two spots that match in several of their directions give
 * one row: repeats would be no new evidence, yet would count as such in a fit.
 */
export function toMatches(first: Keypoints, second: Keypoints, pairings: Pairing[]): Matches {
  const distinct = new Map<string, { row: number[]; score: number }>();
  for (const { from, to, score } of pairings.toSorted((a, b) => a.score - b.score)) {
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
