/** Carries the correction of one frame forwards and backwards through a fitted clip. */
import { pixelsOf } from "../geometry/label-runs.ts";
import type { Control } from "../progress.ts";
import type { ClipFrames, ClipMasks, Correction } from "./clip.ts";
import { Footage } from "./footage.ts";
import type { Carried } from "./labelling/carry-step.ts";
import type { ClipOperations } from "./operations.ts";

/** Frames whose flow is found while an earlier one is labelled. */
const AHEAD = 2;

export async function carryCorrection(
  operations: ClipOperations,
  frames: ClipFrames,
  masks: ClipMasks,
  correction: Correction,
  { signal, onProgress }: Control = {},
): Promise<void> {
  const { index, first, last } = correction;
  let done = 0;
  const advance = (count: number): void =>
    onProgress?.({
      stage: "Carrying the correction",
      fraction: (done += count) / (last - first || 1),
    });
  const sides = [-1, 1].map(() => new Footage(operations, frames, { signal }));
  try {
    const frame = await sides[0].frame(index);
    const [before, after] = [correction.before, correction.after].map(
      (mask) => pixelsOf(mask, frame.image).labels,
    );
    const start = await sides[0].run("startCarrying", { frame, before, after });
    await Promise.all(
      [first, last].map((end, side) => carryTo(sides[side], masks, start, { index, end, advance })),
    );
  } finally {
    for (const footage of sides) footage.close();
  }
}

async function carryTo(
  footage: Footage,
  masks: ClipMasks,
  start: Carried,
  { index, end, advance }: { index: number; end: number; advance: (frames: number) => void },
): Promise<void> {
  const direction = Math.sign(end - index);
  let [at, carried] = [index, start];
  while (at !== end && carried.zone.some(Boolean)) {
    const next = at + direction;
    for (let ahead = 0; ahead <= AHEAD && ahead < Math.abs(end - at); ahead++)
      void footage.step(Math.min(at, next) + direction * ahead);
    const source = await footage.waitFor(footage.source(at, next));
    if (!source) break;
    const [frame, { mask, byHand }] = await Promise.all([footage.frame(next), masks.read(next)]);
    const { image } = frame;
    const stored = pixelsOf(mask, image).labels;
    const isKept = byHand && pixelsOf(byHand, image).labels;
    const { doubt, ...further } = await footage.run("carryStep", {
      frame,
      stored,
      source,
      carried,
    });
    const labels = further.labels.map((label, cell) => (isKept?.[cell] ? stored[cell] : label));
    carried = { ...further, labels };
    if (labels.some((label, cell) => label !== stored[cell])) {
      const pixels = await footage.clip.load(next);
      const { changes } = carried;
      const change = { image, labels, pixels, mask, byHand, before: stored, changes };
      const corrected = await footage.run("correctedMask", change);
      if (corrected) await masks.write(next, { mask: corrected, doubt });
    }
    at = next;
    footage.release((other) => direction * (other - at) < -1);
    advance(1);
  }
  advance(Math.abs(end - at));
}
