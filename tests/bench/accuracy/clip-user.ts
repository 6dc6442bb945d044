/** The simulated user on a clip: always the largest error of the worst frame, which is then carried. */
import type { ClipFrames, FittedFrame, StoredMask } from "../../../core/clip/clip.ts";
import { pairOfFrames } from "../../../core/clip/editing/frame-pair.ts";
import { BACKGROUND, partnerOf } from "../../../core/clip/editing/project.ts";
import { labelsIn, pixelsOf, relabelRuns, runsOf } from "../../../core/geometry/label-runs.ts";
import type { PixelLabels } from "../../../core/image.ts";
import { completeStroke } from "../../../core/masks/correcting/complete-stroke.ts";
import { SegmentedPair } from "../../../core/masks/segmented-pair.ts";
import { maskSceneOf } from "../../../core/pipeline/pipeline.ts";
import { paintMask } from "../../../core/project/mask-edits.ts";
import { thinned } from "../../../core/project/paint-edits.ts";
import { labelSizes } from "../../../core/project/rows.ts";
import { correctInMemory, ON_THIS_THREAD } from "../../support/clips.ts";
import { mean } from "./bench.ts";
import { boxAround, largestError, objectIou, strokeOver } from "./simulated-user.ts";

export interface TrueClip extends ClipFrames {
  /** 1 on the one thing that moves. */
  readonly truths: readonly PixelLabels[];
}

/** The mean IoU before the first action and after each, until it is `goal`. */
export async function correctClip(
  clip: TrueClip,
  fitted: readonly FittedFrame[],
  { goal, most }: { goal: number; most: number },
  operations = ON_THIS_THREAD,
) {
  let stored: StoredMask[] = fitted.map(({ mask }) => ({ mask }));
  const ious = [];
  for (;;) {
    const masks = stored.map(({ mask }) => pixelsOf(mask));
    const onObject = masks.map(({ labels }, at) =>
      labelSizes(labels.filter((label, pixel) => label > 0 && clip.truths[at].labels[pixel] > 0)),
    );
    const inAll = (sizes: Map<number, number>[], label: number) =>
      sizes.reduce((sum, each) => sum + (each.get(label) ?? 0), 0);
    const labels = [...new Set(stored.flatMap(({ mask }) => [...labelsIn(mask)]))];
    const [object = Math.max(...labels) + 1] = labels
      .filter((label) => inAll(onObject, label) > 0)
      .sort((a, b) => inAll(onObject, b) - inAll(onObject, a));
    const wanted = clip.truths.map((truth) =>
      new Int32Array(truth.labels).map((it) => it * object),
    );
    const scores = masks.map((mask, at) => objectIou(mask, wanted[at], 0));
    ious.push(mean(scores));
    if (ious.at(-1) >= goal || ious.length > most) return ious;

    const index = scores.indexOf(Math.min(...scores));
    const error = largestError(masks[index], wanted[index]);
    if (error.found > 0 && error.found !== object) {
      const sizes = masks.map((mask) => labelSizes(mask.labels));
      const into = 2 * inAll(onObject, error.found) > inAll(sizes, error.found) ? object : 0;
      const merged = (label: number) => (label === error.found ? into : label);
      stored = stored.map((it) => ({ ...it, mask: relabelRuns(it.mask, merged) }));
      continue;
    }
    const { width } = clip.size;
    const stroke = onObject[index].has(object)
      ? strokeOver({ ...error, wanted: error.wanted || BACKGROUND }, width, 0)
      : boxAround(wanted[index], object, width, 0);
    const after = await paint(clip, fitted, stored, index, stroke);
    const [painted, earlier] = [
      pixelsOf(after),
      stored[index].byHand && pixelsOf(stored[index].byHand),
    ];
    const changed = painted.labels.map((label, at) =>
      Number(label !== masks[index].labels[at] || earlier?.labels[at] > 0),
    );
    const carried = await correctInMemory(clip, stored, { index, after }, operations);
    stored = stored.map(({ byHand }, at) => ({
      mask: carried[at],
      byHand: at === index ? runsOf({ ...painted, labels: changed }) : byHand,
    }));
  }
}

/** A frame's mask after a stroke in the pair that the window shows for it. */
async function paint(clip: TrueClip, fitted, stored: StoredMask[], index: number, stroke) {
  const both = [index, partnerOf(index, clip.count)];
  const [first, second] = both.map((at) => ({
    photo: { ...clip.size, path: "", sha256: "", orientation: 1 },
    mask: stored[at].mask,
    tracks: fitted[at].tracks,
    rows: null,
  }));
  const document = pairOfFrames([first, second], [], false);
  const decoded = await Promise.all([clip.load(both[0]), clip.load(both[1])]);
  const pair = new SegmentedPair(decoded, [clip.size, clip.size]);
  const { frozenMasks } = paintMask(
    document,
    completeStroke(pair, maskSceneOf(document), thinned(stroke)),
  );
  return relabelRuns(frozenMasks[0], (label) => (label === BACKGROUND ? 0 : label));
}
