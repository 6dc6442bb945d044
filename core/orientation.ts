/** Between a photo's stored pixels, which codecs, COLMAP and Hugin use, and the photo as shown. */
import type { Region, Size } from "./image.ts";

export interface OrientedSize extends Size {
  /** The EXIF orientation of the file, from 1 to 8. The size is that of the photo as shown. */
  readonly orientation: number;
}

/** To be shown, stored pixels are transposed and then mirrored, as their EXIF orientation says. */
export function flipsOf(orientation: number): Record<"transposed" | "across" | "down", boolean> {
  return {
    transposed: orientation >= 5,
    across: [2, 3, 6, 7].includes(orientation),
    down: [3, 4, 7, 8].includes(orientation),
  };
}

/** Converts a stored size to the size as shown, or back. */
export function orientSize({ width, height }: Size, orientation: number): Size {
  return flipsOf(orientation).transposed ? { width: height, height: width } : { width, height };
}

export function toShown(photo: OrientedSize, x: number, y: number): [number, number] {
  return mirror(photo, ...transpose(photo, x, y));
}

export function toStored(photo: OrientedSize, x: number, y: number): [number, number] {
  return transpose(photo, ...mirror(photo, x, y));
}

/** Where a region of the photo as shown lies among the stored pixels. */
export function storedRegion(photo: OrientedSize, shown: Region): Region {
  const [x1, y1] = toStored(photo, shown.left, shown.top);
  const [x2, y2] = toStored(photo, shown.left + shown.width - 1, shown.top + shown.height - 1);
  return { left: Math.min(x1, x2), top: Math.min(y1, y2), ...orientSize(shown, photo.orientation) };
}

function transpose({ orientation }: OrientedSize, x: number, y: number): [number, number] {
  return flipsOf(orientation).transposed ? [y, x] : [x, y];
}

function mirror(
  { orientation, width, height }: OrientedSize,
  x: number,
  y: number,
): [number, number] {
  const { across, down } = flipsOf(orientation);
  return [across ? width - 1 - x : x, down ? height - 1 - y : y];
}
