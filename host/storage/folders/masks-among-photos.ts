/** Tells the masks in a folder from its photos, without decoding any. */
import { open } from "node:fs/promises";
import { wordsOf } from "../../../core/formats/arrays/view-names.ts";
import { extensionOf, stemOf } from "../../../core/formats/file-name.ts";
import { photoTypeOf } from "../../images/photo-types.ts";
import type { Child } from "../files/file-kind.ts";
import { foldName } from "../files/names.ts";

/** `name` is the weakest: the file could be a photo of a mask. */
type Evidence = "photo beside it" | "content" | "name";

const MASK_WORD = /^(mask|matte)s?$/;

/** These may also be words in a photo's name, so the content must agree. */
const LABEL_WORD =
  /^(ignored?|roi|gt|alpha|(seg|segmentation|label|annotation|trimap|silhouette)s?)$/;

/** What a mask adds to its photo's name. */
const MARK = /(^|[ _.-])(mask|matte|seg|gt)$|^(mask|matte|seg|gt)[ _.-]/;

/** A PNG of a few flat regions needs about 0.01, and one of a photo 0.4 to 2. */
const MAX_MASK_BYTES_PER_PIXEL = 0.1;

/** The signature, and the IHDR chunk up to the end of the height. */
const PNG_HEADER = { bytes: 24, widthAt: 16, heightAt: 20 };

/**
 * `folder` is the way to the children from the folder that the user chose. `isOdd` tells the names
 * that do not belong there, whatever their words.
 */
export async function findMasks(
  folder: string,
  children: readonly Child[],
  isOdd?: (name: string) => boolean,
): Promise<Map<Child, Evidence>> {
  const images = children.filter(({ kind }) => kind === "photo");
  const names = new Set(images.map(({ name }) => foldName(name)));
  const stems = new Set([...names].map(stemOf));
  const hasOtherTypes = images.some(({ name }) => extensionOf(name) !== ".png");
  const folderWords = wordsOf(folder);

  async function evidenceOf({ name, path }: Child): Promise<Evidence | null> {
    const stem = foldName(stemOf(name));
    if (MARK.test(stem) && stems.has(stem.replace(MARK, ""))) return "photo beside it";
    const words = [...folderWords, ...wordsOf(name)];
    const isCalledMask = words.some((word) => MASK_WORD.test(word));
    if (extensionOf(name) === ".png") {
      // Only suspects are opened, so that a folder of thousands of frames is listed at once.
      const isSuspect =
        isCalledMask || hasOtherTypes || names.has(stem) || words.some((it) => LABEL_WORD.test(it));
      return (isSuspect || isOdd?.(name)) && (await isFlatPng(path)) ? "content" : null;
    }
    const isLossless = /^\.(tiff?|bmp|p[gpn]m)$/.test(extensionOf(name));
    const isInMaskFolder = folder.split("/").some((part) => MASK_WORD.test(part.toLowerCase()));
    return isInMaskFolder || (isCalledMask && isLossless) ? "name" : null;
  }

  const masks = new Map<Child, Evidence>();
  for (const image of images) {
    const evidence = await evidenceOf(image);
    if (evidence) masks.set(image, evidence);
  }
  return masks;
}

async function isFlatPng(path: string): Promise<boolean> {
  const file = await open(path).catch(() => null);
  if (!file) return false;
  try {
    const { buffer } = await file.read(Buffer.alloc(PNG_HEADER.bytes));
    const pixels =
      buffer.readUInt32BE(PNG_HEADER.widthAt) * buffer.readUInt32BE(PNG_HEADER.heightAt);
    const { size } = await file.stat();
    return photoTypeOf(buffer) === "PNG" && size < MAX_MASK_BYTES_PER_PIXEL * pixels;
  } finally {
    await file.close();
  }
}
