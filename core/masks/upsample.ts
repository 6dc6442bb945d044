import type { Image, PixelLabels, Size } from "../image.ts";
import { runPixelLoop } from "../kernels/pixel-kernel.ts";
import type { Mask } from "./mask.ts";

/** The kernel keeps its memory, so it gets a large photo in strips of about this many pixels. */
const STRIP_PIXELS = 1_000_000;

/** A mask at another size, with its boundaries on the edges of `guide`, which is the photo at any size. */
export function upsampleMask(
  { image, columns, labels: values }: Mask,
  guide: Image,
  size: Size,
): PixelLabels {
  const { width, height } = size;
  const labels = new Uint16Array(width * height);
  const guideRow = (y: number): number => Math.floor(((y + 0.5) * guide.height) / height);
  const rowBytes = guide.width * guide.channels;
  const strip = Math.ceil(STRIP_PIXELS / width);
  for (let top = 0; top < height; top += strip) {
    const bottom = Math.min(top + strip, height);
    const first = guideRow(top);
    const pixels = guide.pixels.subarray(first * rowBytes, (guideRow(bottom - 1) + 1) * rowBytes);
    // prettier-ignore
    runPixelLoop("upsampleLabels", [
      image.colours, image.width, image.height, columns, Int32Array.from(values), values.length,
      pixels, guide.width, guide.height, guide.channels, first, width, height, top, bottom,
    ], [labels.subarray(top * width, bottom * width)]);
  }
  return { width, height, labels };
}
