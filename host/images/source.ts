import type { Image, Size } from "../../core/image.ts";
import type { Vips, VipsImage, VipsPlugin } from "./vips.ts";

export interface LoadOptions {
  /** One of the source's `shrinks`. */
  readonly shrink: number;
  /** Left to itself, libvips would paint the missing part of a cut-off file grey. */
  readonly failOn: "warning" | "error";
}

/** Starts reading the stored pixels, from the top down. */
export type LoadPixels = (vips: Vips, options: LoadOptions) => VipsImage;

/** A photo whose header has been read. */
export interface PhotoSource {
  /** As stored, before EXIF rotation. */
  readonly size: Size;
  /** EXIF's number, from 1 to 8. */
  readonly orientation: number;
  /** The factors by which the codec can shrink the photo as it reads, from the largest down to 1. */
  readonly shrinks: readonly number[];
  /** The EXIF block, or a TIFF file, which has the same form. */
  readonly exif?: Uint8Array;
  readonly plugin?: VipsPlugin;
  /** Does whatever decoding must precede libvips. */
  prepare(): Promise<LoadPixels>;
  /** All the stored pixels, if they can be had without libvips. */
  decodeAlone?(): Promise<Image | null>;
}

/** Interleaved bytes as an image of libvips: grey, RGB or RGBA. */
export function fromPixels(vips: Vips, pixels: Uint8Array, { width, height }: Size): VipsImage {
  const bands = pixels.length / (width * height);
  const image = vips.Image.newFromMemory(pixels, width, height, bands, vips.BandFormat.uchar);
  return image.copy({ interpretation: bands === 1 ? "b-w" : "srgb" });
}
