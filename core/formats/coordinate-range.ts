/** Detects and converts coordinates that are not pixels of their photos. */
import { whole } from "../counting.ts";
import type { Size } from "../image.ts";
import { type PointSet, viewOf } from "../points.ts";
import { MATLAB_ORIGIN } from "./origin.ts";

export const COORDINATE_RANGES = ["pixels", "-1..1", "0..1"] as const;
export type CoordinateRange = (typeof COORDINATE_RANGES)[number];
export type NormalisedRange = Exclude<CoordinateRange, "pixels">;

/** Normalised coordinates overshoot their range where a match leaves the photo, but not this far. */
const NORMALISED_LIMIT = 3;

/** The share of a view's points that may lie outside the expected range. */
const MAX_OUTSIDE_SHARE = 0.1;

/** This many matches, outliers included, do not all fall in one quadrant of both photos by chance. */
const MIN_QUADRANT_MATCHES = 50;

/**
 * A normalised coordinate in pixels, along a side of `side` pixels. −1 and 1 are the photo's outer
 * edges, as in PyTorch's `grid_sample`. In 0..1 it is the pixel index divided by the side.
 */
export function toPixels(range: NormalisedRange, value: number, side: number): number {
  return range === "0..1" ? value * side : ((value + 1) * side) / 2 - 0.5;
}

/** The range that matches seem to be normalised to. `origin` is what the reader subtracted. */
export function guessRange({ coordinates, count }: PointSet, origin = 0): NormalisedRange | null {
  const share = (test: (value: number) => boolean): number =>
    coordinates.filter((value) => test(value + origin)).length / coordinates.length;
  if (count === 0 || share((value) => Math.abs(value) > NORMALISED_LIMIT) > MAX_OUTSIDE_SHARE)
    return null;
  return share((value) => value < 0) > MAX_OUTSIDE_SHARE ? "-1..1" : "0..1";
}

/** Without the file at hand: normalised matches that are all negative had MATLAB's origin of 1 subtracted. */
export function guessOrigin({ coordinates }: PointSet): number {
  const positive = coordinates.filter((value) => value > 0).length;
  return positive < MAX_OUTSIDE_SHARE * coordinates.length ? MATLAB_ORIGIN : 0;
}

export function describeNormalised(range: NormalisedRange): string {
  const ends = range === "0..1" ? "0 to 1" : "−1 to 1";
  return `coordinates seem to be normalised, from ${ends}, and cannot be pixels of the photos`;
}

/** Why these matches cannot be pixels of these photos, worded to follow "<file name>: ". */
export function explainCoordinateMismatch(
  matches: PointSet,
  photos: readonly (Size | null)[],
  origin = 0,
): string | null {
  if (matches.dimension !== 4 || photos.every((photo) => !photo)) return null;
  const range = guessRange(matches, origin);
  if (range) {
    return `its ${describeNormalised(range)}. To map them onto the photos, give --coordinates ${range}.`;
  }
  const countOutside = (view: number, { width, height }: Size): number => {
    const ends = viewOf(matches, view).coordinates;
    const isOff = (value: number, side: number): boolean => value < -1 || value > side;
    return ends.filter((x, at) => at % 2 === 0 && (isOff(x, width) || isOff(ends[at + 1], height)))
      .length;
  };
  const advice = "If they were found in resized photos, give that size with --matched-size.";
  for (const [view, photo] of photos.entries()) {
    const off = photo ? countOutside(view, photo) : 0;
    if (!photo || off <= MAX_OUTSIDE_SHARE * matches.count) continue;
    return (
      `${whole(off)} of its ${whole(matches.count)} matches lie outside the ` +
      `${["first", "second"][view]} photo, which is ${photo.width} × ${photo.height}. ` +
      `Check the photos and their order. ${advice}`
    );
  }
  const isInTopLeftQuadrant = photos.every(
    (photo, view) =>
      photo && countOutside(view, { width: photo.width / 2, height: photo.height / 2 }) === 0,
  );
  return isInTopLeftQuadrant && matches.count >= MIN_QUADRANT_MATCHES
    ? `its matches all lie in the top-left quarter of both photos. ${advice}`
    : null;
}
