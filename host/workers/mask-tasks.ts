import { LRUCache } from "lru-cache";
import { enlargeMask } from "../../core/masks/enlarge.ts";
import type { PixelLabels } from "../../core/image.ts";
import type { Mask, MaskScene } from "../../core/masks/mask.ts";
import { Masker, workingSide } from "../../core/masks/masker.ts";
import { polygonsOf } from "../../core/masks/polygons.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { type Both, forBoth, type Photo } from "../storage/pair.ts";
import { pixelsOf } from "../storage/photos/photo-file.ts";

interface MaskInput {
  readonly photos: Both<Photo>;
  readonly scene: MaskScene;
}

/** The pair on show, so that an edit redoes only the work on the structures that it changed. */
const maskers = new LRUCache<string, Masker>({ max: 1 });

async function masks(input: MaskInput): Promise<Both<Mask>> {
  const key = input.photos.map(({ sha256 }) => sha256).join();
  const masker = maskers.get(key) ?? (await maskerFor(input.photos));
  maskers.set(key, masker);
  return masker.masksOf(input.scene);
}

export async function fullSizeMasks(input: MaskInput): Promise<[PixelLabels, PixelLabels]> {
  const found = await masks(input);
  return forBoth((view) => {
    const { width, height } = input.photos[view];
    const labels = new Uint16Array(width * height);
    enlargeMask(found[view], { width, height }, labels);
    return { width, height, labels };
  });
}

/** The masks as the window draws them: a few kilobytes, where their cells would be megabytes. */
export async function maskOutlines(input: MaskInput): Promise<Both<MaskOutline[]>> {
  const both = await masks(input);
  return forBoth((view) =>
    input.scene.structures
      .map(({ label }) => ({
        label,
        rings: polygonsOf(both[view], label, input.photos[view]).flat(),
      }))
      .filter(({ rings }) => rings.length > 0),
  );
}

async function maskerFor(photos: Both<Photo>): Promise<Masker> {
  const images = forBoth(async (view) => {
    const photo = photos[view];
    return (await pixelsOf(photo, { longestSide: workingSide(photo) })).image;
  });
  return new Masker(await Promise.all(images), photos);
}
