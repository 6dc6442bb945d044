/** Fits and corrects clips in memory, and scores their masks. */
import { carryCorrection } from "../../core/clip/carry-correction.ts";
import type {
  ClipCheckpoint,
  ClipFrames,
  ClipOptions,
  Correction,
  FittedFrame,
  StoredMask,
} from "../../core/clip/clip.ts";
import { fitClip } from "../../core/clip/fit-clip.ts";
import { type LabelRuns, pixelsOf } from "../../core/geometry/label-runs.ts";
import type { PixelLabels } from "../../core/image.ts";
import { clipOperations } from "../../host/workers/clip-operations.ts";
import { runHere } from "../../host/workers/tasks.ts";

export const ON_THIS_THREAD = clipOperations(runHere, 1);

export async function fitInMemory(
  clip: ClipFrames,
  options: Partial<ClipOptions> = {},
  operations = ON_THIS_THREAD,
) {
  const frames: FittedFrame[] = [];
  const checkpoints: ClipCheckpoint[] = [];
  const store = {
    write: async (index: number, frame: FittedFrame) => void (frames[index] = frame),
    checkpoint: async (checkpoint: ClipCheckpoint) => void checkpoints.push(checkpoint),
  };
  await fitClip(operations, clip, store, { seed: 0, ...options });
  return { frames, checkpoints };
}

/** All masks after one frame's was edited to `after`. */
export async function correctInMemory(
  clip: ClipFrames,
  stored: readonly StoredMask[],
  edit: Pick<Correction, "index" | "after"> & Partial<Correction>,
  operations = ON_THIS_THREAD,
): Promise<LabelRuns[]> {
  const masks = stored.map(({ mask }) => mask);
  const correction = { before: masks[edit.index], first: 0, last: clip.count - 1, ...edit };
  masks[edit.index] = edit.after;
  await carryCorrection(
    operations,
    clip,
    {
      read: async (index) => stored[index],
      write: async (index, { mask }) => void (masks[index] = mask),
    },
    correction,
  );
  return masks;
}

/** Intersection over union of a label with a true one. Without labels, of all that is not background. */
export function overlapOf(mask: LabelRuns, truth: PixelLabels, label?: number, trueLabel = label) {
  const { labels } = pixelsOf(mask, truth);
  let [both, either] = [0, 0];
  for (let at = 0; at < labels.length; at++) {
    const isFound = label === undefined ? labels[at] > 0 : labels[at] === label;
    const isTrue = trueLabel === undefined ? truth.labels[at] > 0 : truth.labels[at] === trueLabel;
    both += Number(isFound && isTrue);
    either += Number(isFound || isTrue);
  }
  return either > 0 ? both / either : 1;
}
