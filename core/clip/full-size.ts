/** Between a frame's pixels and its cells. */
import { type LabelRuns, pixelsOf, runsOf } from "../geometry/label-runs.ts";
import type { Image, PixelLabels, Size } from "../image.ts";
import { segment, type Segmentation } from "../masks/segmentation.ts";
import { upsampleMask } from "../masks/upsample.ts";
import { type WorkingImage, workingImageOf } from "../matching/working-image.ts";
import type { StoredMask } from "./clip.ts";
import { allows, type LabelChange } from "./labelling/carry-step.ts";

export function prepareFrame({ pixels, size }: { pixels: Image; size: Size }): Segmentation {
  return segment(workingImageOf(pixels, size));
}

interface LabelledCells {
  readonly image: WorkingImage;
  readonly labels: Uint16Array;
  /** The frame as it was loaded. */
  readonly pixels: Image;
}

function upsampled({ image, labels, pixels }: LabelledCells, size: Size): PixelLabels {
  const values = [...new Set(labels)];
  const columnOf = new Int32Array(Math.max(...values) + 1);
  values.forEach((label, column) => (columnOf[label] = column));
  const columns = new Int32Array(labels).map((label) => columnOf[label]);
  return upsampleMask({ image, columns, labels: values }, pixels, size);
}

export function fullSizeMask(input: LabelledCells): LabelRuns {
  return runsOf(upsampled(input, input.pixels));
}

/** Cells. A pixel this near a changed cell may change too, so that no sliver of the old label is left. */
const SLIVER = 1;

/** The stored mask with the changes from `before` to `labels`. Null if no pixel changes. */
export function correctedMask(
  input: LabelledCells & StoredMask & { before: Uint16Array; changes: readonly LabelChange[] },
): LabelRuns | null {
  const { image, labels, before, changes, mask, byHand } = input;
  const old = pixelsOf(mask).labels;
  const result = { width: mask.width, height: mask.height, labels: old.slice() };
  const wanted = upsampled(input, mask).labels;
  const isKept = byHand && pixelsOf(byHand, mask).labels;
  const span = (cell: number, cells: number, pixels: number): number[] =>
    [cell - SLIVER, cell + SLIVER + 1].map((edge) =>
      Math.min(Math.max(Math.round((edge * pixels) / cells), 0), pixels),
    );
  let hasChanged = false;
  labels.forEach((to, cell) => {
    const from = before[cell];
    if (to === from) return;
    const [left, right] = span(cell % image.width, image.width, mask.width);
    const [top, bottom] = span(Math.floor(cell / image.width), image.height, mask.height);
    for (let y = top; y < bottom; y++) {
      for (let at = y * mask.width + left; at < y * mask.width + right; at++) {
        if (old[at] !== from || wanted[at] === from || isKept?.[at]) continue;
        result.labels[at] = allows(changes, from, wanted[at]) ? wanted[at] : to;
        hasChanged = true;
      }
    }
  });
  return hasChanged ? runsOf(result) : null;
}
