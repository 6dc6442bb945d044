import type { NamedBytes } from "../../../core/formats/format.ts";
import type { Image, Region, Size } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import { digestOf, readSource, type Source, sourceOf } from "../files/disk.ts";
import { type DecodeOptions, decodePhoto, inspectPhoto } from "../../images/decode.ts";
import { encodeImage } from "../../images/encode.ts";
import type { Photo } from "../pair.ts";

export interface Picture {
  readonly type: "png" | "jpeg";
  readonly bytes: Uint8Array;
}

/** Up to this many pixels are sent exactly; past it, PNG is too slow to pack and to tunnel. */
const MAX_LOSSLESS_PIXELS = 1_000_000;

/** Decoding to a small size is quick, and still passes over every byte. */
const TRIAL_SIDE = 64;

/** Up to this many pixels it is quicker still to ask for greys, which a JPEG gives without libvips. */
const MAX_GREY_TRIAL_PIXELS = 2_100_000;

/** Reads the header. With `thorough`, it also finds out whether the rest is cut off or damaged. */
export async function describePhoto(input: { source: Source; thorough?: boolean }): Promise<Photo> {
  const file = await readSource(input.source);
  const header = await inspectPhoto(file);
  const grey = header.width * header.height <= MAX_GREY_TRIAL_PIXELS;
  if (input.thorough) await decodePhoto(file, { longestSide: TRIAL_SIDE, grey });
  return { source: input.source, sha256: digestOf(file.bytes), ...header };
}

/** Gives pixels that have no file, such as those inside a `.mat`, a lossless one in memory. */
export async function photoOfImage(stem: string, image: Image): Promise<Photo> {
  const bytes = await encodeImage(image, "png");
  const source = sourceOf({ name: `${stem}.png`, bytes });
  const { width, height } = image;
  return { source, sha256: digestOf(bytes), width, height, orientation: 1, isUnpacked: true };
}

export async function pixelsOf(
  photo: Photo,
  options?: DecodeOptions,
): Promise<{ image: Image; fullSize: Size }> {
  return decodePhoto(await fileOf(photo), options);
}

export async function fileOf(photo: Photo): Promise<NamedBytes> {
  const file = await readSource(photo.source);
  if (digestOf(file.bytes) !== photo.sha256) {
    throw new InputError(`${file.name} has changed since it was opened. Open it again.`);
  }
  return file;
}

/** The photo as the window shows it. Its own bytes never leave the host this way: only pixels do. */
export async function renderPicture(input: {
  photo: Photo;
  longestSide?: number;
  region?: Region;
}): Promise<Picture> {
  const { photo, longestSide, region } = input;
  if (
    region &&
    (region.left + region.width > photo.width || region.top + region.height > photo.height)
  ) {
    throw new InputError(`That region is not inside ${photo.source.name}.`);
  }
  const { image } = await pixelsOf(photo, { longestSide, region });
  const type = image.width * image.height <= MAX_LOSSLESS_PIXELS ? "png" : "jpeg";
  return { type, bytes: await encodeImage(image, type) };
}
