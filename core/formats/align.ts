/** Scales points that are normalised, or were found in resized photos, to their photos. */
import type { Size } from "../image.ts";
import { InputError } from "../input-error.ts";
import { orientSize, type OrientedSize } from "../orientation.ts";
import type { PairDocument } from "../project/document.ts";
import { type MovePoint, moveViews, resizing } from "../project/move-views.ts";
import { guessOrigin, type NormalisedRange, toPixels } from "./coordinate-range.ts";
import type { PairReading, ReadOptions } from "./format.ts";

/** Applies `coordinates` or `matchedSize`. Call it once the photos are known, before they are attached. */
export function alignWithPhotos(
  { document, origin = 0 }: PairReading,
  photos: readonly [OrientedSize | null, OrientedSize | null],
  { matchedSize, coordinates = "pixels" }: ReadOptions,
): PairDocument {
  const isNormalised = coordinates !== "pixels";
  if (!isNormalised && !matchedSize) return document;
  if (isNormalised && matchedSize) {
    throw new InputError(`--coordinates ${coordinates} needs no --matched-size. Give one of them.`);
  }
  if (!photos[0] || !photos[1] || document.points.dimension !== 4) {
    const flag = isNormalised ? "--coordinates" : "--matched-size";
    throw new InputError(
      `${flag} scales matches up to their photos, so it needs matches and both photos.`,
    );
  }
  const sizes = [photos[0], photos[1]].map((photo, view) => {
    const isStored = document.sourceImages[view] && !document.photos[view];
    return orientSize(photo, isStored ? photo.orientation : 1);
  });
  const moves = sizes.map((size, view) =>
    isNormalised
      ? denormalise(size, coordinates, origin)
      : resizing(matchedSize?.[view] ?? size, size),
  );
  // The user's word overrules the size that the file states.
  const [first, second] = document.sourceImages.map(
    (image) => image && { ...image, size: undefined },
  );
  return { ...moveMatchesOf(document, moves), sourceImages: [first, second] };
}

/** Normalised matches in the pixels of their photos. */
export function mapOntoPhotos(document: PairDocument, range: NormalisedRange): PairDocument {
  const origin = guessOrigin(document.points);
  const moves = document.photos.map((photo) => photo && denormalise(photo, range, origin));
  return moveMatchesOf(document, moves);
}

/** Cameras that the user gave are in the photos' pixels already. */
function moveMatchesOf(document: PairDocument, moves: readonly (MovePoint | null)[]): PairDocument {
  const { points, structures } = moveViews(document, moves);
  return { ...document, points, structures };
}

function denormalise({ width, height }: Size, range: NormalisedRange, origin: number): MovePoint {
  return (x, y) => [toPixels(range, x + origin, width), toPixels(range, y + origin, height)];
}
