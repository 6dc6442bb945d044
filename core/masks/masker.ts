import { cellsOf, sweepStroke } from "../document/painting.ts";
import type { View } from "../document/views.ts";
import type { Image, Size } from "../image.ts";
import type { Mask, MaskScene } from "./mask.ts";

const MASK_PIXELS = 120_000;

/** The longest side of the shrunken photo that masks are worked on. */
export function workingSide({ width, height }: Size): number {
  const scale = Math.min(1, Math.sqrt(MASK_PIXELS / (width * height)));
  return Math.round(scale * Math.max(width, height));
}

/** Each cell takes the label of its nearest match. */
export class Masker {
  constructor(
    private readonly images: readonly [Image, Image],
    private readonly photos: readonly [Size, Size],
  ) {}

  maskOf(scene: MaskScene, view: View): Mask {
    const photo = this.photos[view];
    const { width, height } = this.images[view];
    const scale = width / photo.width;
    const labels = new Int32Array(width * height);
    const queue: number[] = [];
    scene.labels.forEach((label, row) => {
      const [x, y] = scene.points.coordinates.subarray(4 * row + 2 * view);
      const cell = Math.floor(y * scale) * width + Math.floor(x * scale);
      if (label > 0 && labels[cell] === 0) labels[queue[queue.push(cell) - 1]] = label;
    });
    for (const cell of queue) {
      for (const next of [cell - 1, cell + 1, cell - width, cell + width]) {
        if (labels[next] === 0) labels[queue[queue.push(next) - 1]] = labels[cell];
      }
    }
    for (const stroke of scene.maskStrokes.filter((it) => it.view === view)) {
      sweepStroke(stroke, photo, { width, height }, (cell) => (labels[cell] = stroke.label));
    }
    const ignored = scene.ignored[view];
    if (ignored)
      cellsOf(ignored, { width, height }).forEach((is, cell) => is && (labels[cell] = 0));
    return { width, height, labels };
  }
}
