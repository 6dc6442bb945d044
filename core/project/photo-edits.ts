import type { PairDocument, PhotoReference } from "./document.ts";
import { onPhoto } from "./move-views.ts";
import { clearStrokes, setFrozenMask, setIgnored } from "./paint-edits.ts";
import { withoutEmptyStructures } from "./refit.ts";
import { rowsWhere } from "./rows.ts";
import { type Point, pointOf, type View } from "../geometry/views.ts";

/** Pixels. Files round their coordinates, and some place the origin elsewhere. */
const EDGE_TOLERANCE = 2;

/**
 * Attaches a photo, or puts it in place of another. Matches and labels stay, but what was painted on
 * the other photo goes with it.
 */
export function setPhoto(document: PairDocument, view: View, photo: PhotoReference): PairDocument {
  const next = onPhoto(document, view, photo);
  if ((document.photos[view] ?? photo).sha256 === photo.sha256) return next;
  const unpainted = setFrozenMask(
    clearStrokes({ ...next, deletedMatches: [] }, [view]),
    view,
    null,
  );
  return withoutEmptyStructures(setIgnored(unpainted, [view], null));
}

/** Rows that lie off their photo: a sign that it is the wrong one, or was resized. */
export function rowsOffPhoto({ points, photos }: PairDocument, view: View): Int32Array {
  const { width = Infinity, height = Infinity } = photos[view] ?? {};
  return rowsWhere(points.count, (row) => {
    const [x, y] = pointOf(points, row, view);
    return Math.max(-x, -y, x - width, y - height) > EDGE_TOLERANCE;
  });
}

/** True anywhere in a view that has no photo. */
export function isOnPhoto(document: PairDocument, view: View, point: Point): boolean {
  return clampToPhoto(document, view, point).every((value, axis) => value === point[axis]);
}

/** The nearest point within the photo's edges. A point that starts outside may stay as far out. */
export function clampToPhoto(
  { photos }: PairDocument,
  view: View,
  point: Point,
  start: Point = [0, 0],
): Point {
  const photo = photos[view];
  if (!photo) return point;
  const [x, y] = [photo.width, photo.height].map((side, axis) => {
    const [least, most] = [Math.min(-0.5, start[axis]), Math.max(side - 0.5, start[axis])];
    return Math.min(most, Math.max(least, point[axis]));
  });
  return [x, y];
}
