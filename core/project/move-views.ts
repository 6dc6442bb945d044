/** Moves all that a document holds in a view's pixels from one frame to another. */
import { fitModel } from "../geometry/fit-model.ts";
import { type View, withEntry } from "../geometry/views.ts";
import type { Size } from "../image.ts";
import { orientSize, toShown, toStored } from "../orientation.ts";
import { pointSet, type PointSet } from "../points.ts";
import type { PairDocument, PhotoReference, SourceImage } from "./document.ts";
import { rowsByLabel } from "./rows.ts";

export type MovePoint = (x: number, y: number) => [number, number];

/** Pixels. A stated size within this of the photo's is rounded, and no sign of resizing. */
const MAX_ROUNDING = 1;

/** Matches with each end moved by its view's function; null leaves that end alone. */
export function moveMatches(matches: PointSet, moves: readonly (MovePoint | null)[]): PointSet {
  const coordinates = matches.coordinates.slice();
  moves.forEach((move, view) => {
    for (let at = 2 * view; move && at < coordinates.length; at += 4) {
      coordinates.set(move(coordinates[at], coordinates[at + 1]), at);
    }
  });
  return pointSet(coordinates, 4);
}

/** The matches move, and so do the models and the cameras. */
export function moveViews(
  document: PairDocument,
  moves: readonly (MovePoint | null)[],
): PairDocument {
  if (moves.every((move) => move === null)) return document;
  const points = moveMatches(document.points, moves);
  const rows = rowsByLabel(document.labels);
  const structures = document.structures.map((structure) => ({
    ...structure,
    fitted: structure.fitted && fitModel(document.model, points, rows.get(structure.label) ?? []),
  }));
  const moved = (values: readonly number[]): number[] =>
    Array.from(moveMatches(pointSet(Float64Array.from(values), 4), moves).coordinates);
  const { focal, principalPoints } = document;
  const [x1, y1, x2, y2] = moved(principalPoints?.flat() ?? []);
  return {
    ...document,
    points,
    structures,
    deletedMatches: moved(document.deletedMatches),
    focal: focal && [focal[0] * scaleOf(moves[0]), focal[1] * scaleOf(moves[1])],
    principalPoints: principalPoints && [
      [x1, y1],
      [x2, y2],
    ],
  };
}

function scaleOf(move: MovePoint | null): number {
  if (!move) return 1;
  const [[x0, y0], [x1, y1]] = [move(0, 0), move(1, 0)];
  return Math.hypot(x1 - x0, y1 - y0);
}

/** Resizing keeps a photo's edges in place, and they lie half a pixel out from the origin. */
export function resizing(from: Size, to: Size): MovePoint {
  return (x, y) => [
    ((x + 0.5) * to.width) / from.width - 0.5,
    ((y + 0.5) * to.height) / from.height - 0.5,
  ];
}

/**
 * The document with this photo in the view. Coordinates that belong to a source image move onto the
 * photo as it is shown, from the stored pixels or from the photo that the view had.
 */
export function onPhoto(document: PairDocument, view: View, photo: PhotoReference): PairDocument {
  const { photos, sourceImages } = document;
  const [before, source] = [photos[view], sourceImages[view]];
  const next = { ...document, photos: withEntry(photos, view, photo) };
  if (!source || before?.sha256 === photo.sha256 || document.points.dimension !== 4) return next;
  if (before && isRotatedCopy(before, photo)) {
    return { ...next, sourceImages: withEntry(sourceImages, view, null) };
  }
  const steps = before
    ? stepsOnto(before, source)
        .map(({ back }) => back)
        .toReversed()
    : [];
  steps.push(...stepsOnto(photo, source).map(({ forth }) => forth));
  if (steps.length === 0) return next;
  const move: MovePoint = (x, y) =>
    steps.reduce<[number, number]>((point, step) => step(...point), [x, y]);
  return moveViews(next, withEntry([null, null], view, move));
}

/** What leads from a source image's pixels to those of its photo as shown, and back. */
function stepsOnto(
  { width, height, orientation = 1 }: PhotoReference,
  { size }: SourceImage,
): { forth: MovePoint; back: MovePoint }[] {
  const shown = { width, height, orientation };
  const stored = orientSize(shown, orientation);
  // The other program was given upright copies.
  const wasUpright = size !== undefined && hasSameShape(size, shown) && !hasSameShape(size, stored);
  const frame = wasUpright ? shown : stored;
  const steps: ReturnType<typeof stepsOnto> = [];
  if (size && isResized(size, frame)) {
    steps.push({ forth: resizing(size, frame), back: resizing(frame, size) });
  }
  if (orientation !== 1 && !wasUpright) {
    steps.push({ forth: (x, y) => toShown(shown, x, y), back: (x, y) => toStored(shown, x, y) });
  }
  return steps;
}

/** An editor has applied the EXIF rotation to the pixels, so the photo is shown as it was. */
function isRotatedCopy(before: PhotoReference, photo: PhotoReference): boolean {
  const [was, is] = [before, photo].map((one) => orientSize(one, one.orientation ?? 1));
  return before.width === photo.width && before.height === photo.height && was.width !== is.width;
}

export function isResized(size: Size, photo: Size): boolean {
  return hasSameShape(size, photo) && Math.abs(size.width - photo.width) > MAX_ROUNDING;
}

/** Whether one is the other resized, but for the rounding of a side. */
function hasSameShape(a: Size, b: Size): boolean {
  const longest = Math.max(a.width, a.height, b.width, b.height);
  return Math.abs(a.width * b.height - a.height * b.width) <= longest;
}
