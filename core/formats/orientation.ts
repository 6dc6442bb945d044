/** Between a photo's stored pixels, which COLMAP and Hugin use, and the photo as shown. */
import type { Size } from "../image.ts";

export interface OrientedSize extends Size {
  /** The EXIF orientation of the file, from 1 to 8. The size is that of the photo as shown. */
  readonly orientation: number;
}

/** To be shown, stored pixels are transposed, then mirrored, for these EXIF orientations. */
const TRANSPOSED = [5, 6, 7, 8];
const MIRRORED_ACROSS = [2, 3, 6, 7];
const MIRRORED_DOWN = [3, 4, 7, 8];

export function storedSize(photo: OrientedSize): Size {
  const [width, height] = transpose(photo, photo.width, photo.height);
  return { width, height };
}

export function toShown(photo: OrientedSize, x: number, y: number): [number, number] {
  return mirror(photo, ...transpose(photo, x, y));
}

export function toStored(photo: OrientedSize, x: number, y: number): [number, number] {
  return transpose(photo, ...mirror(photo, x, y));
}

function transpose({ orientation }: OrientedSize, x: number, y: number): [number, number] {
  return TRANSPOSED.includes(orientation) ? [y, x] : [x, y];
}

function mirror(
  { orientation, width, height }: OrientedSize,
  x: number,
  y: number,
): [number, number] {
  return [
    MIRRORED_ACROSS.includes(orientation) ? width - 1 - x : x,
    MIRRORED_DOWN.includes(orientation) ? height - 1 - y : y,
  ];
}
