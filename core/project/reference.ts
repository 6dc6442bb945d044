import { NO_REFERENCE, type PairDocument } from "./document.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";

/** Pixels. A row that went through a file with two decimals is still the same row. */
const SAME_ROW_DISTANCE = 0.01;

/** Takes another document's labels as the reference, in any order of rows. Null if they share none. */
export function attachReference(document: PairDocument, other: PairDocument): PairDocument | null {
  if (other.points.dimension !== document.points.dimension) return null;
  const twins = findTwins(document.points, other.points, SAME_ROW_DISTANCE);
  if (twins.every((twin) => twin === NO_TWIN)) return null;
  const reference = twins.map((twin) => (twin === NO_TWIN ? NO_REFERENCE : other.labels[twin]));
  return { ...document, reference };
}
