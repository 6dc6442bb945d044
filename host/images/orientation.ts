/** EXIF orientations, each as a mirroring of the stored photo followed, for some, by a transposition. */
import type { Region, Size } from "../../core/image.ts";
import type { VipsImage } from "./vips.ts";

const mirrorsColumns = (orientation: number): boolean => [2, 3, 7, 8].includes(orientation);
const mirrorsRows = (orientation: number): boolean => [3, 4, 6, 7].includes(orientation);
const transposes = (orientation: number): boolean => orientation >= 5;

/** Turns a stored size into the size as shown, or back. */
export function turnSize({ width, height }: Size, orientation: number): Size {
  return transposes(orientation) ? { width: height, height: width } : { width, height };
}

/** Where a region of the photo as shown lies among the stored pixels. */
export function storedRegion(shown: Region, stored: Size, orientation: number): Region {
  const { width, height } = turnSize(shown, orientation);
  const [left, top] = transposes(orientation) ? [shown.top, shown.left] : [shown.left, shown.top];
  return {
    left: mirrorsColumns(orientation) ? stored.width - left - width : left,
    top: mirrorsRows(orientation) ? stored.height - top - height : top,
    width,
    height,
  };
}

export function turnUpright(stored: VipsImage, orientation: number): VipsImage {
  if (orientation === 1) return stored;
  // Turning reads rows out of order, which a codec cannot deliver.
  let image = stored.copyMemory();
  if (mirrorsColumns(orientation)) image = image.flipHor();
  if (mirrorsRows(orientation)) image = image.flipVer();
  return transposes(orientation) ? image.rot90().flipHor() : image;
}
