/** Apart from the other feature tasks, so that no geometry is loaded before the first pixel. */
import type { PhotoArea } from "../../core/document/painting.ts";
import { detectFeatures, workingPixels } from "../../core/features/detect.ts";
import type { Features } from "../../core/features/features.ts";
import { withOpenCv } from "../../core/features/opencv.ts";
import type { MatchSettings } from "../../core/features/settings.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { Photo } from "../pairs/pair.ts";
import { pixelsOf } from "../photos/photo-file.ts";

/** About how much of the search for a photo's keypoints goes into decoding it. */
const DECODING_SHARE = 0.2;

export interface PhotoSearch {
  readonly photo: Photo;
  readonly settings: MatchSettings;
  readonly ignored: PhotoArea | null;
}

/** Gets the thread ready for `detect`. */
export function loadDetector(): Promise<void> {
  return withOpenCv(() => {});
}

export function readGrey({ photo, settings }: PhotoSearch): ReturnType<typeof pixelsOf> {
  return pixelsOf(photo, { maxPixels: workingPixels(settings), grey: true });
}

/** With `grey`, which `readGrey` gave on another thread, this one needs no decoder. */
export async function detect(
  { grey, ...search }: PhotoSearch & { grey?: Awaited<ReturnType<typeof readGrey>> },
  onProgress: ReportProgress,
): Promise<Features> {
  onProgress({ stage: "Reading the photos", fraction: 0 });
  const { image, fullSize } = grey ?? (await readGrey(search));
  onProgress({ stage: "Finding keypoints", fraction: DECODING_SHARE });
  return detectFeatures(image, fullSize, search.settings, search.ignored);
}
