import type { PointSet } from "../points.ts";

export interface Matches {
  /** `x1, y1, x2, y2` in pixels of the full-size photos. */
  readonly points: PointSet;
  /** Each match's distance ratio; lower is better. */
  readonly scores: Float64Array;
}
