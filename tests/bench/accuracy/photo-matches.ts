import { detectFeatures, workingPixels } from "../../../core/matching/detect.ts";
import { matchFeatures } from "../../../core/matching/match.ts";
import { DEFAULT_MATCH_SETTINGS } from "../../../core/matching/settings.ts";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { decodePhoto, inspectPhoto } from "../../../host/images/decode.ts";

/** Our own matches of two photos, in their full-size pixels. A `zoom` under 1 gives other keypoints. */
export async function matchPhotos(photos: NamedBytes[], zoom = 1) {
  const features = [];
  for (const photo of photos) {
    const { width, height } = await inspectPhoto(photo);
    const maxPixels = zoom ** 2 * Math.min(width * height, workingPixels(DEFAULT_MATCH_SETTINGS));
    const { image, fullSize } = await decodePhoto(photo, { maxPixels, grey: true });
    features.push(await detectFeatures(image, fullSize, DEFAULT_MATCH_SETTINGS));
  }
  return matchFeatures(features[0], features[1], DEFAULT_MATCH_SETTINGS).points;
}
