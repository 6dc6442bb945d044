import type { Image, Size } from "../../image.ts";
import { type Borders, bordersOf } from "./borders.ts";
import { type Picture, pictureOf } from "./picture.ts";
import { type Superpixels, superpixelsOf } from "./superpixels.ts";

/** All that masks need of one photo, whatever its labels are. */
export interface Sheet {
  readonly photo: Size;
  readonly picture: Picture;
  readonly superpixels: Superpixels;
  readonly borders: Borders;
}

export function sheetOf(image: Image, photo: Size): Sheet {
  const picture = pictureOf(image);
  const superpixels = superpixelsOf(picture);
  return { photo, picture, superpixels, borders: bordersOf(picture, superpixels) };
}

export const OFF_PHOTO = -1;

/** The cell at a place that is given in cells, or `OFF_PHOTO`. */
export function cellAt({ picture: { width, height } }: Sheet, x: number, y: number): number {
  const isInside = x >= -0.5 && y >= -0.5 && x < width - 0.5 && y < height - 0.5;
  return isInside ? ((y + 0.5) | 0) * width + ((x + 0.5) | 0) : OFF_PHOTO;
}

/** The homography from the photo's pixels to cells. */
export function toCells({ photo, picture }: Sheet): number[] {
  const [across, down] = [picture.width / photo.width, picture.height / photo.height];
  return [across, 0, (across - 1) / 2, 0, down, (down - 1) / 2, 0, 0, 1];
}
