import type { Mask, MaskScene } from "../../core/masks/mask.ts";
import { Masker, workingSide } from "../../core/masks/masker.ts";
import { type Both, forBoth, type Photo } from "../pairs/pair.ts";
import { pixelsOf } from "../photos/photo-file.ts";
import { RecentlyUsed } from "../recently-used.ts";

/** The pair on show, so that an edit redoes only the work on the structures that it changed. */
const maskers = new RecentlyUsed<Masker>(1);

export async function masks(input: { photos: Both<Photo>; scene: MaskScene }): Promise<Both<Mask>> {
  const key = input.photos.map(({ sha256 }) => sha256).join();
  const masker = maskers.get(key) ?? (await maskerFor(input.photos));
  maskers.set(key, masker);
  return masker.masksOf(input.scene);
}

async function maskerFor(photos: Both<Photo>): Promise<Masker> {
  const images = forBoth(async (view) => {
    const photo = photos[view];
    return (await pixelsOf(photo, { longestSide: workingSide(photo) })).image;
  });
  return new Masker(await Promise.all(images), photos);
}
