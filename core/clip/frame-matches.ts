import { type PointSet, pointSet } from "../points.ts";
import type { FrameTracks } from "./clip.ts";

/** The tracks that two frames share, as matches, with the id of each. */
export function matchesBetween(
  first: Omit<FrameTracks, "labels">,
  second: Omit<FrameTracks, "labels">,
): { points: PointSet; ids: Int32Array } {
  const coordinates: number[] = [];
  const ids: number[] = [];
  for (let i = 0, j = 0; i < first.ids.length; i++) {
    while (second.ids[j] < first.ids[i]) j++;
    if (second.ids[j] !== first.ids[i]) continue;
    ids.push(first.ids[i]);
    coordinates.push(first.positions[2 * i], first.positions[2 * i + 1]);
    coordinates.push(second.positions[2 * j], second.positions[2 * j + 1]);
  }
  return { points: pointSet(Float64Array.from(coordinates), 4), ids: Int32Array.from(ids) };
}
