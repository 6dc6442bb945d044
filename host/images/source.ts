import type { Size } from "../../core/image.ts";
import type { Vips, VipsImage, VipsPlugin } from "./vips.ts";

/** Starts reading the stored pixels, from the top down, at 1 / `shrink` of their size. */
export type LoadPixels = (vips: Vips, shrink: number) => VipsImage;

/** A photo whose header has been read. */
export interface PhotoSource {
  /** As stored, before EXIF rotation. */
  readonly size: Size;
  /** EXIF's number, from 1 to 8. */
  readonly orientation: number;
  /** The factors by which the codec can shrink the photo as it reads, from the largest down to 1. */
  readonly shrinks: readonly number[];
  readonly plugin?: VipsPlugin;
  /** Does whatever decoding must precede libvips. */
  prepare(): Promise<LoadPixels>;
}

/** Interleaved bytes as an image of libvips: grey, RGB or RGBA. */
export function fromPixels(vips: Vips, pixels: Uint8Array, { width, height }: Size): VipsImage {
  const bands = pixels.length / (width * height);
  const image = vips.Image.newFromMemory(pixels, width, height, bands, vips.BandFormat.uchar);
  return image.copy({ interpretation: bands === 1 ? "b-w" : "srgb" });
}
