/** MATLAB keeps a photo as height × width × channels, by columns. */
import type { Image } from "../../image.ts";
import { MAX_PHOTO_PIXELS } from "../../limits.ts";
import {
  describeArray,
  type Numbers,
  type OutputArray,
  type StoredArray,
} from "../arrays/stored-array.ts";
import type { ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";

/** Null, with a warning, if the array is not a photo: the matches are still worth opening. */
export function toImage(array: StoredArray, { warn }: ReadContext): Image | null {
  const [height, width, channels = 1, ...extra] = array.shape;
  const isPhoto = array.kind === "number" && height > 0 && width > 0 && extra.length === 0;
  if (!isPhoto || (channels !== 1 && channels !== 3)) {
    warn(`${describeArray(array)} is not a photo, and was left out.`);
    return null;
  }
  if (width * height > MAX_PHOTO_PIXELS) {
    throw new FormatError(
      `${describeArray(array)} is over the limit of ${MAX_PHOTO_PIXELS / 1e6} megapixels.`,
    );
  }
  const values = toBytes(array.values());
  const pixels = new Uint8Array(values.length);
  for (let channel = 0, from = 0; channel < channels; channel++) {
    for (let x = 0; x < width; x++) {
      for (let y = 0; y < height; y++)
        pixels[(y * width + x) * channels + channel] = values[from++];
    }
  }
  return { width, height, channels, pixels };
}

/** A photo of doubles runs to 1 or to 255, and one of 16 bits to 65,535. */
function toBytes(values: Numbers): Uint8Array | Uint8ClampedArray {
  if (values instanceof Uint8Array) return values;
  const white = [1, 255].find((top) => !values.some((value) => value > top)) ?? 65_535;
  return new Uint8ClampedArray(values.length).map((_, at) => (values[at] * 255) / white);
}

export function fromImage(name: string, { width, height, channels, pixels }: Image): OutputArray {
  const values = new Uint8Array(pixels.length);
  for (let channel = 0, to = 0; channel < channels; channel++) {
    for (let x = 0; x < width; x++) {
      for (let y = 0; y < height; y++) values[to++] = pixels[(y * width + x) * channels + channel];
    }
  }
  return { name, shape: channels === 1 ? [height, width] : [height, width, channels], values };
}
