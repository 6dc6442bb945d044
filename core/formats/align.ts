/** Moves points that a file gave in another frame onto the photos as they are shown. */
import type { PairDocument } from "../project/document.ts";
import { rowsByLabel } from "../project/rows.ts";
import { fitModel } from "../geometry/fit-model.ts";
import type { Size } from "../image.ts";
import { InputError } from "../input-error.ts";
import { pointSet, type PointSet } from "../points.ts";
import { guessOrigin, type NormalisedRange, toPixels } from "./coordinate-range.ts";
import type { PairReading, ReadOptions } from "./format.ts";
import { orientSize, toShown, type OrientedSize } from "../orientation.ts";

export type MovePoint = (x: number, y: number) => [number, number];

/**
 * Call it once the photos are known. It scales normalised `coordinates` or undoes `matchedSize`,
 * then applies EXIF rotation.
 */
export function alignWithPhotos(
  { document, photoSources, origin = 0 }: PairReading,
  photos: readonly [OrientedSize | null, OrientedSize | null],
  { matchedSize, coordinates = "pixels" }: ReadOptions,
): PairDocument {
  const isNormalised = coordinates !== "pixels";
  if (isNormalised && matchedSize) {
    throw new InputError(`--coordinates ${coordinates} needs no --matched-size. Give one of them.`);
  }
  if ((isNormalised || matchedSize) && (photos.includes(null) || document.points.dimension !== 4)) {
    const flag = isNormalised ? "--coordinates" : "--matched-size";
    throw new InputError(
      `${flag} scales matches up to their photos, so it needs matches and both photos.`,
    );
  }
  const moves = photos.map((photo, view) => {
    if (photo && isNormalised) return denormalise(photo, coordinates, origin);
    const source = photoSources[view];
    const isStored = source?.kind === "path" && source.ignoresOrientation;
    return (
      photo && toShownPixels(isStored ? photo : { ...photo, orientation: 1 }, matchedSize?.[view])
    );
  });
  return moveDocument(document, moves);
}

/** Normalised matches in the pixels of their photos. */
export function mapOntoPhotos(document: PairDocument, range: NormalisedRange): PairDocument {
  return moveDocument(
    document,
    document.photos.map(
      (photo) => photo && denormalise(photo, range, guessOrigin(document.points)),
    ),
  );
}

function denormalise({ width, height }: Size, range: NormalisedRange, origin: number): MovePoint {
  return (x, y) => [toPixels(range, x + origin, width), toPixels(range, y + origin, height)];
}

function moveDocument(document: PairDocument, moves: readonly (MovePoint | null)[]): PairDocument {
  if (moves.every((move) => move === null)) return document;
  const points = moveMatches(document.points, moves);
  const rows = rowsByLabel(document.labels);
  const structures = document.structures.map((structure) => ({
    ...structure,
    fitted: structure.fitted && fitModel(document.model, points, rows.get(structure.label) ?? []),
  }));
  return { ...document, points, structures };
}

function toShownPixels(photo: OrientedSize, matched: Size | undefined): MovePoint | null {
  if (!matched) return photo.orientation === 1 ? null : (x, y) => toShown(photo, x, y);
  const { width, height } = orientSize(photo, photo.orientation);
  // Resizing keeps the photo's edges in place, and they lie half a pixel out from the origin.
  return (x, y) =>
    toShown(
      photo,
      ((x + 0.5) * width) / matched.width - 0.5,
      ((y + 0.5) * height) / matched.height - 0.5,
    );
}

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
