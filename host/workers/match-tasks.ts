/** The matching tasks that follow detection: guided matching, snapping, and the steps of the tilt search. */
import { LRUCache } from "lru-cache";
import { type GreyPhoto, isContrastInverted } from "../../core/matching/appearance.ts";
import { negativeOf } from "../../core/matching/grey.ts";
import { ignoreMaskOf } from "../../core/matching/detector.ts";
import { workingPixels } from "../../core/matching/detect.ts";
import type { Features } from "../../core/matching/features.ts";
import type { MatchSettings } from "../../core/matching/settings.ts";
import {
  detectInView,
  type FrameMatch,
  type ViewKeypoints,
} from "../../core/matching/tilts/tentative-matches.ts";
import { findSeeds, type Seed } from "../../core/matching/tilts/seeds.ts";
import { verifySeed, type VerifiedPlane } from "../../core/matching/tilts/planes.ts";
import type { SourceImage, View } from "../../core/matching/tilts/views.ts";
import {
  findMoreMatches,
  type LabelledMatches,
  type MoreMatches,
} from "../../core/matching/find-more.ts";
import { snapPoint, snapRegions, type SnapRequest } from "../../core/matching/snap.ts";
import type { PointSet } from "../../core/points.ts";
import { type Both, forBoth, type Photo } from "../storage/pair.ts";
import { pixelsOf } from "../storage/photos/photo-file.ts";
import type { PhotoSearch } from "./detect-tasks.ts";

/** The views of a photo have about ten times its area, so it is taken smaller than for plain matching. */
const MAX_PIXELS = 1_000_000;

export async function readSourceImage({
  photo,
  settings,
  ignored,
  inverted,
}: PhotoSearch): Promise<SourceImage> {
  const maxPixels = Math.min(workingPixels(settings), MAX_PIXELS);
  const { image } = await pixelsOf(photo, { maxPixels, grey: true });
  return { image: inverted ? negativeOf(image) : image, ignoreMask: ignoreMaskOf(ignored, image) };
}

export function detectView(input: {
  source: SourceImage;
  view: View;
  settings: MatchSettings;
}): Promise<ViewKeypoints> {
  return detectInView(input.source, input.view, input.settings);
}

export function seeds(input: { pairs: readonly FrameMatch[]; minInliers: number }): Seed[] {
  return findSeeds(input.pairs, input.minInliers);
}

export function verifyPlane(input: {
  keypoints: Both<ViewKeypoints>;
  seed: Seed;
  settings: MatchSettings;
}): VerifiedPlane | null {
  return verifySeed(input.keypoints, input.seed, input.settings);
}

export function findMore(input: { features: Both<Features>; known: LabelledMatches }): MoreMatches {
  return findMoreMatches(...input.features, input.known);
}

/** Small greys of the pair on show, by SHA-256, so that a snap does not decode them again. */
const smallGreys = new LRUCache<string, GreyPhoto>({ max: 2 });
const SMALL_SIDE = 512;

/** Whether one photo is a negative, by a `polaritySample` of their matches. */
export async function isInverted(input: {
  photos: Both<Photo>;
  sample: PointSet;
}): Promise<boolean> {
  if (input.sample.count === 0) return false;
  const greys = forBoth(async (view) => {
    const photo = input.photos[view];
    const grey =
      smallGreys.get(photo.sha256) ??
      (await pixelsOf(photo, { longestSide: SMALL_SIDE, grey: true }));
    smallGreys.set(photo.sha256, grey);
    return grey;
  });
  return isContrastInverted(await Promise.all(greys), input.sample);
}

export async function snap({
  photos,
  sample,
  ...request
}: SnapRequest & { photos: Both<Photo>; sample: PointSet }): Promise<ReturnType<typeof snapPoint>> {
  const regions = snapRegions(request, photos);
  const inverted = await isInverted({ photos, sample });
  const crops = forBoth(async (view) => {
    const region = regions[view];
    const { image } = await pixelsOf(photos[view], { region, grey: true });
    return { region, image: inverted && view === 1 ? negativeOf(image) : image };
  });
  return snapPoint(await Promise.all(crops), request);
}
