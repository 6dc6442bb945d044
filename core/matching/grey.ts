import type { Image } from "../image.ts";

/** Luma weights of ITU-R BT.601, as OpenCV uses them, in 65,536ths. */
const [RED, GREEN, BLUE] = [19595, 38470, 7471];

export function toGrey(image: Image): Image {
  if (image.channels === 1) return image;
  const { width, height, pixels: rgb } = image;
  const pixels = new Uint8Array(width * height);
  for (let i = 0, at = 0; i < pixels.length; i++, at += 3) {
    pixels[i] = (RED * rgb[at] + GREEN * rgb[at + 1] + BLUE * rgb[at + 2] + 0x8000) >> 16;
  }
  return { width, height, channels: 1, pixels };
}

export function negativeOf(image: Image): Image {
  return { ...image, pixels: image.pixels.map((value) => 255 - value) };
}
