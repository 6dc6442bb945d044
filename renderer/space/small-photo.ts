/** A photo's pixels at a size that suits the colours of points and a picture in a frustum. */
import type { Point } from "../../core/geometry/views.ts";
import type { PhotoReference } from "../../core/project/document.ts";
import { photoUrl } from "../api/client.ts";

/** In pixels. Each then averages about as much of the photo as a point of the cloud covers. */
const SIDE = 400;

export interface SmallPhoto {
  readonly image: ImageData;
  /** Red, green and blue from 0 to 1, at a point in the full photo's coordinates. */
  colourAt(point: Point): number[];
}

export async function loadSmallPhoto(photo: PhotoReference): Promise<SmallPhoto> {
  const bitmap = await createImageBitmap(await (await fetch(photoUrl(photo.sha256, SIDE))).blob());
  const { width, height } = bitmap;
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser gave no canvas to draw on.");
  context.drawImage(bitmap, 0, 0);
  const image = context.getImageData(0, 0, width, height);
  const pixel = (at: number, full: number, small: number): number =>
    Math.min(small - 1, Math.max(0, Math.floor(((at + 0.5) * small) / full)));
  return {
    image,
    colourAt([x, y]): number[] {
      const at = 4 * (pixel(y, photo.height, height) * width + pixel(x, photo.width, width));
      return [0, 1, 2].map((channel) => image.data[at + channel] / 255);
    },
  };
}
