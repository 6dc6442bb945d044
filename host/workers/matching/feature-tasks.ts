import type { Features } from "../../../core/matching/features.ts";
import {
  findMoreMatches,
  type LabelledMatches,
  type MoreMatches,
} from "../../../core/matching/find-more.ts";
import { snapPoint, snapRegions, type SnapRequest } from "../../../core/matching/snap.ts";
import { type Both, forBoth, type Photo } from "../../storage/pairs/pair.ts";
import { pixelsOf } from "../../storage/photos/photo-file.ts";

export function findMore(input: {
  features: Both<Features>;
  known: LabelledMatches;
  rounds?: number;
}): MoreMatches {
  return findMoreMatches(...input.features, input.known, input.rounds);
}

export async function snap({
  photos,
  ...request
}: SnapRequest & { photos: Both<Photo> }): Promise<ReturnType<typeof snapPoint>> {
  const regions = snapRegions(request, photos);
  const crops = forBoth(async (view) => {
    const region = regions[view];
    return { region, image: (await pixelsOf(photos[view], { region, grey: true })).image };
  });
  return snapPoint(await Promise.all(crops), request);
}
