/** The tasks that read both photos' pixels for one pair: whether anything moved, what did, and its masks. */
import type { PixelLabels } from "../../core/image.ts";
import type { MaskScene } from "../../core/masks/mask.ts";
import { polygonsOf } from "../../core/masks/polygons.ts";
import { pixelsAgree } from "../../core/matching/diagnose.ts";
import { fitMovers } from "../../core/pipeline/fit-movers.ts";
import type { MoverFit, MoverRequest } from "../../core/pipeline/operations.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { type Both, forBoth, type Photo } from "../storage/pair.ts";
import { maskerOf, segmentedPair } from "../storage/photos/photo-masks.ts";

interface MaskInput {
  readonly photos: Both<Photo>;
  readonly scene: MaskScene;
}

/** The window's outlines are traced at up to this size, so that they follow an edit at once. */
const OUTLINE_PIXELS = 500_000;

/** Does ahead what does not depend on the labels. */
export async function preparePhotos(photos: Both<Photo>): Promise<void> {
  const pair = await segmentedPair(photos);
  for (const image of pair.images()) pair.segmentationOf(image);
}

export async function isUnmoved(input: {
  photos: Both<Photo>;
  inverted?: boolean;
}): Promise<boolean> {
  return pixelsAgree((await segmentedPair(input.photos)).images(input.inverted));
}

export async function findMovers(
  { photos, ...request }: MoverRequest & { photos: Both<Photo> },
  onProgress: ReportProgress,
): Promise<MoverFit | null> {
  onProgress({ stage: "Following the optical flow", fraction: 0 });
  return fitMovers(await segmentedPair(photos), request);
}

export async function fullSizeMasks({ photos, scene }: MaskInput): Promise<Both<PixelLabels>> {
  const maskOf = await maskerOf(photos, scene);
  return [await maskOf(0), await maskOf(1)];
}

/** The masks as the window draws them: a few kilobytes, where their pixels would be megabytes. */
export async function maskOutlines({ photos, scene }: MaskInput): Promise<Both<MaskOutline[]>> {
  const maskOf = await maskerOf(photos, scene);
  const masks = await Promise.all(forBoth((view) => maskOf(view, OUTLINE_PIXELS)));
  return forBoth((view) =>
    scene.structures
      .map(({ label }) => ({ label, rings: polygonsOf(masks[view], label, photos[view]).flat() }))
      .filter(({ rings }) => rings.length > 0),
  );
}
