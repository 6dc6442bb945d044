import type { PairDocument, PhotoReference } from "./document.ts";
import { clearStrokes, setIgnored } from "./paint-edits.ts";
import { rowsWhere } from "./rows.ts";
import { pointOf, type View } from "../geometry/views.ts";

/** Pixels. Files round their coordinates, and some place the origin elsewhere. */
const EDGE_TOLERANCE = 2;

/**
 * Attaches a photo, or puts it in place of another. Matches and labels stay as they are, but what
 * was painted on the other photo goes with it.
 */
export function setPhoto(document: PairDocument, view: View, photo: PhotoReference): PairDocument {
  const [first, second] = document.photos;
  const next: PairDocument = { ...document, photos: view === 0 ? [photo, second] : [first, photo] };
  if ((document.photos[view] ?? photo).sha256 === photo.sha256) return next;
  return setIgnored(clearStrokes({ ...next, deletedMatches: [] }, [view]), [view], null);
}

/** Rows that lie off their photo: a sign that it is the wrong one, or was resized. */
export function rowsOffPhoto({ points, photos }: PairDocument, view: View): Int32Array {
  const { width = Infinity, height = Infinity } = photos[view] ?? {};
  return rowsWhere(points.count, (row) => {
    const [x, y] = pointOf(points, row, view);
    return Math.max(-x, -y, x - width, y - height) > EDGE_TOLERANCE;
  });
}
