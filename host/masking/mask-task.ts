import { cellsOf, sweepStroke } from "../../core/document/painting.ts";
import type { Mask, MaskScene } from "../../core/masks/mask.ts";
import { type Both, forBoth, type Photo } from "../pairs/pair.ts";

const MASK_PIXELS = 100_000;

/** Each cell takes the label of its nearest match. */
export function masks({ photos, scene }: { photos: Both<Photo>; scene: MaskScene }): Both<Mask> {
  return forBoth((view) => {
    const photo = photos[view];
    const scale = Math.min(1, Math.sqrt(MASK_PIXELS / (photo.width * photo.height)));
    const [width, height] = [Math.ceil(photo.width * scale), Math.ceil(photo.height * scale)];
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
  });
}
