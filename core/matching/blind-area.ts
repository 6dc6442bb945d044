import { cellsOf, type PhotoArea } from "../geometry/painting.ts";
import type { Image, Size } from "../image.ts";

/** Not 0 for each pixel of a searched image where no keypoint may lie; null if any will do. */
export type BlindArea = Image | null;

export function blindAreaOf(ignored: PhotoArea | null, { width, height }: Size): BlindArea {
  return ignored && { width, height, channels: 1, pixels: cellsOf(ignored, { width, height }) };
}

/** The centre of a disc and eight points on its rim, for a radius of 1. */
const PROBES = [
  [0, 0],
  ...Array.from({ length: 8 }, (_, k) => [
    Math.cos((k * Math.PI) / 4),
    Math.sin((k * Math.PI) / 4),
  ]),
];

/** Whether a keypoint stays clear of the area. One just beside a time stamp is still the stamp's. */
export function isClearOf(blind: BlindArea, x: number, y: number, radius: number): boolean {
  if (!blind) return true;
  const { width, height, pixels } = blind;
  const nearest = (at: number, side: number): number =>
    Math.min(Math.max(Math.round(at), 0), side - 1);
  return PROBES.every(
    ([dx, dy]) =>
      !pixels[nearest(y + radius * dy, height) * width + nearest(x + radius * dx, width)],
  );
}
