import { enlargeMask } from "../../../core/masks/enlarge.ts";
import type { Mask, MaskScene } from "../../../core/masks/mask.ts";
import { Masker, workingSide } from "../../../core/masks/masker.ts";
import type { PixelLabels } from "../../library/types.ts";
import { type Both, forBoth, type Photo } from "../../storage/pairs/pair.ts";
import { pixelsOf } from "../../storage/photos/photo-file.ts";
import { RecentlyUsed } from "../../recently-used.ts";

/** The pair on show, so that an edit redoes only the work on the structures that it changed. */
const maskers = new RecentlyUsed<Masker>(1);

export async function masks(input: { photos: Both<Photo>; scene: MaskScene }): Promise<Both<Mask>> {
  const key = input.photos.map(({ sha256 }) => sha256).join();
  const masker = maskers.get(key) ?? (await maskerFor(input.photos));
  maskers.set(key, masker);
  return masker.masksOf(input.scene);
}

export async function fullSizeMasks(
  input: Parameters<typeof masks>[0],
): Promise<[PixelLabels, PixelLabels]> {
  const found = await masks(input);
  return forBoth((view) => {
    const { width, height } = input.photos[view];
    const labels = new Uint16Array(width * height);
    enlargeMask(found[view], { width, height }, labels);
    return { width, height, labels };
  });
}

async function maskerFor(photos: Both<Photo>): Promise<Masker> {
  const images = forBoth(async (view) => {
    const photo = photos[view];
    return (await pixelsOf(photo, { longestSide: workingSide(photo) })).image;
  });
  return new Masker(await Promise.all(images), photos);
}
