import { guessOrigin, guessRange, toPixels } from "../../../core/formats/coordinate-range.ts";
import { type PhotoOrder, photoOrder } from "../../../core/matching/appearance.ts";
import { pointSet, type PointSet } from "../../../core/points.ts";
import { type Both, forBoth, type Photo } from "../pair.ts";
import { pixelsOf } from "./photo-file.ts";

/** In pixels. Larger photos are shrunk, so that the patches cover about the same share of any. */
const LONGEST_SIDE = 1024;

/** Which way round two photos belong to these matches, which may be normalised. */
export async function findPhotoOrder(input: {
  photos: Both<Photo>;
  points: PointSet;
  labels: Int32Array;
}): Promise<PhotoOrder> {
  const { photos, points, labels } = input;
  const greys = await Promise.all(
    forBoth((view) => pixelsOf(photos[view], { longestSide: LONGEST_SIDE, grey: true })),
  );
  const origin = guessOrigin(points);
  const range = guessRange(points, origin);
  if (!range) return photoOrder(greys, points, labels);
  const fullSize = { width: LONGEST_SIDE, height: LONGEST_SIDE };
  const scaled = points.coordinates.map((value) => toPixels(range, value + origin, LONGEST_SIDE));
  const stretched = forBoth((view) => ({ ...greys[view], fullSize }));
  return photoOrder(stretched, pointSet(scaled, points.dimension), labels);
}
