/** Decodes a pair's photos for optical flow and masks. */
import { LRUCache } from "lru-cache";
import type { View } from "../../../core/geometry/views.ts";
import type { Image, PixelLabels } from "../../../core/image.ts";
import { correctedMask } from "../../../core/masks/correcting/corrected-mask.ts";
import type { MaskScene } from "../../../core/masks/mask.ts";
import { DECODED_PIXELS, SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { shrunkenSize } from "../../images/decode.ts";
import { type Both, forBoth, type Photo } from "../pair.ts";
import { pixelsOf } from "./photo-file.ts";

/** A mask's borders follow the photo's own pixels up to this size: a phone's usual photo. */
const GUIDE_PIXELS = 13_000_000;

/** The latest pair, so that its masks and each edit's reuse the superpixels of its fit. */
const latest = new LRUCache<string, SegmentedPair>({ max: 1 });

export async function segmentedPair(photos: Both<Photo>): Promise<SegmentedPair> {
  const key = photos.map(({ sha256 }) => sha256).join();
  const decode = async (view: View): Promise<Image> =>
    (await pixelsOf(photos[view], { maxPixels: DECODED_PIXELS })).image;
  const pair = latest.get(key) ?? new SegmentedPair(await Promise.all(forBoth(decode)), photos);
  latest.set(key, pair);
  return pair;
}

/** Gives a photo's mask at its full size, or at no more than `maxPixels`. */
export type Masker = (view: View, maxPixels?: number) => Promise<PixelLabels>;

export async function maskerOf(photos: Both<Photo>, scene: MaskScene): Promise<Masker> {
  const pair = await segmentedPair(photos);
  return async (view, maxPixels) => {
    const size = shrunkenSize(photos[view], { maxPixels });
    const isFiner = size.width * size.height > DECODED_PIXELS && !scene.frozenMasks[view];
    const guide = isFiner ? await pixelsOf(photos[view], { maxPixels: GUIDE_PIXELS }) : undefined;
    return correctedMask(pair, scene, view, size, guide?.image);
  };
}
