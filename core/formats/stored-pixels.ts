/** What COLMAP and Hugin share: they name their photos, and they ignore EXIF rotation. */
import type { PointSet } from "../points.ts";
import { moveMatches, type MovePoint } from "./align.ts";
import { stemOf } from "./file-name.ts";
import type { ExportRequest, PhotoSources } from "./format.ts";
import { toStored, type OrientedSize } from "../orientation.ts";

export interface LinkedPhoto extends OrientedSize {
  readonly path: string;
}

export function storedPhotoSources([first, second]: readonly string[]): PhotoSources {
  return [
    { kind: "path", path: first, ignoresOrientation: true },
    { kind: "path", path: second, ignoresOrientation: true },
  ];
}

/** The matches in the photos' stored pixels, and the photos that they are in. */
export function inStoredPixels(request: ExportRequest): {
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

/** A photo that is missing keeps its name and size. One never attached is `<output>1.jpg`. */
function absentPhoto({ name, document }: ExportRequest, view: number): LinkedPhoto {
  const known = document.photos[view];
  if (known) return { ...known, path: known.name, orientation: 1 };
  const [width, height] = [2 * view, 2 * view + 1].map((axis) =>
    document.points.coordinates.reduce(
      (most, value, at) => (at % 4 === axis ? Math.max(most, Math.ceil(value) + 1) : most),
      1,
    ),
  );
  return { path: `${stemOf(name)}${view + 1}.jpg`, width, height, orientation: 1 };
}
