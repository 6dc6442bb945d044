import type { PointSet } from "../../points.ts";
import type { ReadContext } from "../format.ts";
import { FormatError, printable } from "../format-error.ts";
import { describeArrays, type StoredArray } from "./stored-array.ts";

/** The points among a file's arrays, in the file's own coordinates. */
export interface Found {
  readonly points: PointSet;
  /** The arrays that may say more about them, in the order of the points. */
  readonly lists: readonly StoredArray[];
}

export interface ArrayContext extends ReadContext {
  /** What the file's language calls the first entry of a list. */
  readonly firstIndex: 0 | 1;
}

const MOST_SUGGESTIONS = 6;

export const ARRAYS_ADVICE =
  "Name the arrays to read with --arrays: one matrix, the points of both photos, " +
  "or those and the indices that match them.";

/** Each reading is a value for `--arrays`. */
export function ambiguous(readings: readonly (readonly StoredArray[])[]): FormatError {
  const flags = readings
    .slice(0, MOST_SUGGESTIONS)
    .map((arrays) => `--arrays ${arrays.map(({ name }) => printable(name)).join(",")}`);
  return new FormatError(
    `it holds ${describeArrays([...new Set(readings.flat())])}, which can be read in more than ` +
      `one way. Choose with ${flags.join(" or ")}.`,
  );
}
