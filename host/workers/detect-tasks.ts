/** Apart from the other feature tasks, so that no geometry is loaded before the first pixel. */
import type { PhotoArea } from "../../core/geometry/painting.ts";
import { detectFeatures, workingPixels } from "../../core/matching/detect.ts";
import type { NearestDescriptors } from "../../core/kernels/descriptor-kernel.ts";
import type { Descriptors, Features } from "../../core/matching/features.ts";
import { negativeOf } from "../../core/matching/grey.ts";
import { matchFeatures, nearestDescriptors } from "../../core/matching/match.ts";
import type { Matches } from "../../core/matching/matches.ts";
import { withOpenCv } from "../../core/matching/opencv.ts";
import type { MatchSettings } from "../../core/matching/settings.ts";
import type { Image, Size } from "../../core/image.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { Both, Photo } from "../storage/pair.ts";
import { validateWasmLazily } from "./v8-flags.ts";

/** About how much of the search for a photo's keypoints goes into decoding it. */
const DECODING_SHARE = 0.2;

export interface PhotoSearch {
  readonly photo: Photo;
  readonly settings: MatchSettings;
  readonly ignored: PhotoArea | null;
  /** Search the photo's negative. */
  readonly inverted?: boolean;
}

interface Grey {
  readonly image: Image;
  readonly fullSize: Size;
}

/** Loads opencv.js ahead of `detect`. */
export function loadDetector(): Promise<void> {
  validateWasmLazily();
  return withOpenCv(() => {});
}

export async function readGrey({ photo, settings }: PhotoSearch): Promise<Grey> {
  const { pixelsOf } = await import("../storage/photos/photo-file.ts");
  return pixelsOf(photo, { maxPixels: workingPixels(settings), grey: true });
}

/** With `grey`, which `readGrey` gave on another thread, this one needs no decoder. */
export async function detect(
  { grey, ...search }: PhotoSearch & { grey?: Grey },
  onProgress: ReportProgress,
): Promise<Features> {
  onProgress({ stage: "Reading the photos", fraction: 0 });
  const { image, fullSize } = grey ?? (await readGrey(search));
  onProgress({ stage: "Finding keypoints", fraction: DECODING_SHARE });
  const { settings, ignored, inverted } = search;
  return detectFeatures(inverted ? negativeOf(image) : image, fullSize, settings, ignored);
}

export function match(input: { features: Both<Features>; settings: MatchSettings }): Matches {
  return matchFeatures(...input.features, input.settings);
}

export function nearest({ sets }: { sets: Both<Descriptors> }): NearestDescriptors {
  return nearestDescriptors(...sets);
}
