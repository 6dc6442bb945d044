/** The tasks that read both photos' pixels for one pair: whether anything moved, what did, and its masks. */
import { type LabelRuns, runsOf } from "../../core/geometry/label-runs.ts";
import type { MaskStroke } from "../../core/geometry/painting.ts";
import type { View } from "../../core/geometry/views.ts";
import { type Image, type PixelLabels, withinPixels } from "../../core/image.ts";
import { completeStroke, withOwnFill } from "../../core/masks/correcting/complete-stroke.ts";
import { correctedMask } from "../../core/masks/correcting/corrected-mask.ts";
import type { MaskScene } from "../../core/masks/mask.ts";
import { outlinesOfMask } from "../../core/masks/polygons.ts";
import { DECODED_PIXELS } from "../../core/masks/segmented-pair.ts";
import { pixelsAgree } from "../../core/matching/diagnose.ts";
import { fitMovers } from "../../core/pipeline/fit-movers.ts";
import type { MoverFit, MoverRequest } from "../../core/pipeline/operations.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { CompletedStroke } from "../../core/project/mask-edits.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { decodePhoto } from "../images/decode.ts";
import { type Both, forBoth, type Photo } from "../storage/pair.ts";
import { fileOf } from "../storage/photos/photo-file.ts";
import { maskerOf, segmentedPair } from "../storage/photos/photo-masks.ts";

interface MaskInput {
  readonly photos: Both<Photo>;
  readonly scene: MaskScene;
}

/** Until there is a stroke, the window's outlines are traced at up to this size, so that they follow an edit at once. */
const OUTLINE_PIXELS = 500_000;

/** A clip's frame, at the size at which masks are found. */
export async function decodeFrame({ photo }: { photo: Photo }): Promise<Image> {
  return (await decodePhoto(await fileOf(photo), { maxPixels: DECODED_PIXELS })).image;
}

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

/** The masks of these photos at full size, to be stored. */
export async function maskRuns(
  input: MaskInput & { views: readonly View[] },
): Promise<LabelRuns[]> {
  const maskOf = await maskerOf(input.photos, input.scene);
  const masks: LabelRuns[] = [];
  for (const view of input.views) masks.push(runsOf(await maskOf(view)));
  return masks;
}

/**
 * The masks as the window draws them: a few kilobytes, where their pixels would be megabytes. It
 * traces frozen ones itself.
 */
export async function maskOutlines({ photos, scene }: MaskInput): Promise<Both<MaskOutline[]>> {
  const pair = await segmentedPair(photos);
  const { structures, maskStrokes, frozenMasks } = scene;
  const labels = new Set([...structures, ...maskStrokes].map(({ label }) => label));
  const background = structures.find((it) => it.background)?.label;
  return forBoth((view) => {
    if (frozenMasks[view]) return [];
    const size = withinPixels(
      pair.decoded[view],
      maskStrokes.length > 0 ? Infinity : OUTLINE_PIXELS,
    );
    return outlinesOfMask(correctedMask(pair, scene, view, size), labels, photos[view], background);
  });
}

/** The quick half of `stroke`, for the window to show meanwhile. */
export async function fillStroke(input: MaskInput & { stroke: MaskStroke }): Promise<MaskStroke> {
  return withOwnFill(await segmentedPair(input.photos), input.scene, input.stroke);
}

/** What a stroke does, and the masks with it. */
export async function stroke({
  photos,
  scene,
  stroke: drawn,
}: MaskInput & { stroke: MaskStroke }): Promise<
  CompletedStroke & { outlines: Both<MaskOutline[]> }
> {
  const completed = completeStroke(await segmentedPair(photos), scene, drawn);
  const maskStrokes = [...scene.maskStrokes, completed.stroke];
  return {
    ...completed,
    outlines: await maskOutlines({ photos, scene: { ...scene, maskStrokes } }),
  };
}

const REHEARSALS = 4;

/** V8 optimises a stroke's loops only after they have run, which makes a first one take four times as long. */
export async function rehearseStroke(input: MaskInput): Promise<void> {
  const [{ width, height }] = input.photos;
  const path = [0.4 * width, 0.4 * height, 0.5 * width, 0.6 * height];
  const labels = [0, ...input.scene.structures.map(({ label }) => label)];
  for (const label of [...labels, ...labels].slice(0, REHEARSALS))
    await stroke({ ...input, stroke: { view: 0, label, radius: width / 100, path } });
}
