/** A photo at the resolution of optical flow and masks. Its pixels are called cells, to tell them from the photo's. */
import type { Image, Size } from "../image.ts";
import { runPixelLoop } from "../kernels/pixel-kernel.ts";
import { median } from "../order-statistics.ts";
import { sampleOfRows } from "../points.ts";

export interface WorkingImage extends Size {
  /** The size of the full photo. */
  readonly photo: Size;
  /** Four for each cell, in grey levels: luma, red − green, blue − yellow, and lightly blurred luma. */
  readonly colours: Float32Array;
}

/** Time and memory depend on this, and not on the photo's size. */
const CELLS = 120_000;

/** A small frame is enlarged, so that its small things have several patches and superpixels. */
const MAX_ENLARGEMENT = 2;

export function cellsPerPixel({ width, height }: Size, cells = CELLS): number {
  return Math.min(MAX_ENLARGEMENT, Math.sqrt(cells / (width * height)));
}

/** `image` is the photo, or a smaller copy of it. */
export function workingImageOf(image: Image, photo: Size, cells = CELLS): WorkingImage {
  const scale = cellsPerPixel(photo, cells);
  const [width, height] = [photo.width, photo.height].map((side) =>
    Math.max(2, Math.round(scale * side)),
  );
  const colours = new Float32Array(4 * width * height);
  const source = [image.pixels, image.width, image.height, image.channels];
  runPixelLoop("resampleColours", [...source, width, height], [colours]);
  return { width, height, photo, colours };
}

export const OFF_PHOTO = -1;

/** The index of the cell at a position given in cells, or `OFF_PHOTO`. */
export function cellAt({ width, height }: Size, x: number, y: number): number {
  const isInside = x >= -0.5 && y >= -0.5 && x < width - 0.5 && y < height - 0.5;
  return isInside ? ((y + 0.5) | 0) * width + ((x + 0.5) | 0) : OFF_PHOTO;
}

/** The homography from the photo's pixels to cells. */
export function toCells({ photo, width, height }: WorkingImage): number[] {
  const [across, down] = [width / photo.width, height / photo.height];
  return [across, 0, (across - 1) / 2, 0, down, (down - 1) / 2, 0, 0, 1];
}

/** Enough for stable medians. */
const MAX_SAMPLES = 200;

/** Grey levels added to both lumas before their ratio is taken. */
const BLACK_LEVEL = 8;

/**
 * This photo's colour = gain · the other's + offset. Gives the three offsets and then the gain, from
 * matches in cells: x and y in this photo and then in the other.
 */
export function exposureOf(
  image: WorkingImage,
  other: WorkingImage,
  matches: ArrayLike<number>,
): Float32Array {
  const colourAt = ({ colours, ...size }: WorkingImage, at: number): number[] => {
    const cell = 4 * Math.max(0, cellAt(size, matches[at], matches[at + 1]));
    return [colours[cell + 3] + BLACK_LEVEL, colours[cell + 1], colours[cell + 2]];
  };
  const pairs = Array.from(sampleOfRows(matches.length / 4, MAX_SAMPLES), (i) => [
    colourAt(image, 4 * i),
    colourAt(other, 4 * i + 2),
  ]);
  if (pairs.length === 0) return Float32Array.of(0, 0, 0, 1);
  const gain = median(pairs.map(([here, there]) => here[0] / there[0]));
  const offset = (i: number): number =>
    median(pairs.map(([here, there]) => here[i] - gain * there[i]));
  return Float32Array.of(BLACK_LEVEL * (gain - 1), offset(1), offset(2), gain);
}
