/** What COLMAP, hloc, Hugin and QGIS share: they name their photos, and they ignore EXIF rotation. */
import type { Size } from "../image.ts";
import { type OrientedSize, toStored } from "../orientation.ts";
import type { PointSet } from "../points.ts";
import type { SourceImage } from "../project/document.ts";
import { moveMatches, type MovePoint } from "../project/move-views.ts";
import { stemOf } from "./file-name.ts";
import type { Contents, ExportRequest, PhotoSource } from "./format.ts";

export interface LinkedPhoto extends OrientedSize {
  readonly path: string;
}

export interface LinkedPair extends Pick<ExportRequest, "name" | "document"> {
  readonly photos: readonly (LinkedPhoto | null)[];
}

/** For a reader whose points are in the stored pixels of these images. */
export function namingImages([first, second]: readonly (SourceImage | null)[]): Pick<
  Contents,
  "photoSources" | "sourceImages"
> {
  const sourceOf = (image: SourceImage | null): PhotoSource | null =>
    image && { kind: "path", path: image.name };
  return { photoSources: [sourceOf(first), sourceOf(second)], sourceImages: [first, second] };
}

/** Undefined unless both are plausible sides. */
export function statedSize(width: number, height: number): Size | undefined {
  const isSide = (side: number): boolean => Number.isInteger(side) && side > 0 && side < 2 ** 31;
  return isSide(width) && isSide(height) ? { width, height } : undefined;
}

/** The matches in the photos' stored pixels, and the photos that they are in. */
export function inStoredPixels(request: LinkedPair): {
  matches: PointSet;
  photos: LinkedPhoto[];
} {
  const { points } = request.document;
  const photos = request.photos.map((photo, view) => photo ?? absentPhoto(request, view));
  const moves = photos.map(
    (photo): MovePoint =>
      (x, y) =>
        toStored(photo, x, y),
  );
  return { matches: moveMatches(points, moves), photos };
}

/** A photo that is missing keeps its name and size. One that nothing names is `<output>1.jpg`. */
function absentPhoto({ name, document }: LinkedPair, view: number): LinkedPhoto {
  const known = document.photos[view];
  const source = document.sourceImages[view];
  if (known) return { orientation: 1, ...known, path: source?.name ?? known.name };
  const path = source?.name ?? `${stemOf(name)}${view + 1}.jpg`;
  return { path, ...(source?.size ?? extentOf(document.points, view)), orientation: 1 };
}

/** The smallest image that holds a view's points. */
function extentOf({ coordinates }: PointSet, view: number): Size {
  const [width, height] = [2 * view, 2 * view + 1].map((axis) =>
    coordinates.reduce(
      (most, value, at) => (at % 4 === axis ? Math.max(most, Math.ceil(value) + 1) : most),
      1,
    ),
  );
  return { width, height };
}

/** Without the sizes that an export made up for absent photos, which would pass for resized ones. */
export function withoutGuessedSizes(
  images: readonly SourceImage[],
  matches: PointSet,
): SourceImage[] {
  return images.map(({ size, ...image }, view) => {
    const { width, height } = extentOf(matches, view);
    return size?.width === width && size.height === height ? image : { ...image, size };
  });
}
