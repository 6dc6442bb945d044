import type { ModelRequest } from "../geometry/model-name.ts";
import type { Size } from "../image.ts";
import type { CoordinateRange } from "./coordinate-range.ts";

export const TRACK_AXES = ["points,frames", "frames,points"] as const;

/** Options that supply what a file does not state. */
export interface ReadOptions {
  /** `auto` chooses even if the file names a model: by its labels, or else when it is fitted. */
  readonly model?: ModelRequest;
  /** The `key` of one of the pairs in a file that holds several. */
  readonly pair?: string;
  /** The meaning of each column of a table, such as `x1,y1,x2,y2,label`. */
  readonly columns?: string;
  /** The arrays to read: one matrix, the points of both views, or those and their matches' indices. */
  readonly arrays?: string;
  /** The order of the axes in an array of tracks. */
  readonly axes?: (typeof TRACK_AXES)[number];
  /** The range of the coordinates, if they are normalised to the photos' sides. */
  readonly coordinates?: CoordinateRange;
  readonly decimal?: "point" | "comma";
  /** A label that `TextDecoder` knows, such as `windows-1252`. */
  readonly encoding?: string;
  /** The size of the resized photos in which the points were found. */
  readonly matchedSize?: readonly [Size, Size];
}
