/** Applies the user's edit to a clip, as one step. A correction leaves fronts, to be carried later. */
import {
  applyPatch,
  type ClipEdit,
  type Patch,
  withThings,
} from "../../../core/clip/editing/edit.ts";
import {
  BACKGROUND,
  type Changes,
  type Clip,
  extendStep,
  type FrameState,
  type Front,
  partnerOf,
  takeStep,
} from "../../../core/clip/editing/project.ts";
import { MASK, PAIR } from "../../../core/formats/clip/stored.ts";
import { type LabelRuns, labelsIn, relabelRuns } from "../../../core/geometry/label-runs.ts";
import { InputError } from "../../../core/input-error.ts";
import type { ClipData } from "./clip-data.ts";

export async function storeMask(
  data: ClipData,
  mask: LabelRuns,
): Promise<Pick<FrameState, "mask" | "things">> {
  const things = [...labelsIn(mask)].filter((label) => label > 0).sort((a, b) => a - b);
  return { mask: await data.put(MASK, mask), things };
}

export async function editClip(data: ClipData, clip: Clip, edit: ClipEdit): Promise<Clip> {
  const indices = [edit.index, partnerOf(edit.index, clip.files.length)];
  if (!indices.every((index) => clip.frames[index])) {
    throw new InputError(`Frame ${edit.index + 1} is not fitted yet.`);
  }
  const take = (changes: Changes): Clip =>
    edit.joins && clip.future.length === 0
      ? extendStep(clip, changes)
      : takeStep(clip, edit, changes);
  if (edit.merged) return take(await merge(data, clip, edit.merged, edit.things));

  const frames: Record<number, FrameState> = {};
  let { fronts } = clip;
  for (const [view, index] of indices.entries()) {
    const patch = edit.patches?.[view];
    if (!patch) continue;
    frames[index] = await correct(data, clip.frames[index], patch);
    fronts = withFronts(fronts, index, clip.frames[index]);
  }
  if (edit.rows || edit.isReviewed !== undefined) {
    const frame = frames[edit.index] ?? clip.frames[edit.index];
    frames[edit.index] = {
      ...frame,
      pair: edit.rows ? await data.put(PAIR, edit.rows) : frame.pair,
      isReviewed: (edit.isReviewed ?? frame.isReviewed) || undefined,
    };
  }
  return take({ frames, fronts, things: withThings(clip.things, edit.things) });
}

function inMask(label: number): number {
  return label === BACKGROUND ? 0 : label;
}

async function correct(data: ClipData, frame: FrameState, patch: Patch): Promise<FrameState> {
  const mask = applyPatch(await data.get(MASK, frame.mask), patch);
  const marks = relabelRuns(patch, (label) => (label > 0 ? 2 : 0));
  const blank = { ...mask, runs: [0, mask.width * mask.height] };
  const byHand = applyPatch(frame.byHand ? await data.get(MASK, frame.byHand) : blank, marks);
  return {
    ...frame,
    ...(await storeMask(data, mask)),
    byHand: await data.put(MASK, byHand),
    doubt: 0,
  };
}

/** A front that is still in this frame keeps its older mask, and so carries both corrections. */
function withFronts(fronts: readonly Front[], index: number, { mask }: FrameState): Front[] {
  const own = ([-1, 1] as const).map(
    (direction) =>
      fronts.find((it) => it.index === index && it.direction === direction) ?? {
        index,
        before: mask,
        direction,
      },
  );
  return [...fronts.filter((it) => it.index !== index), ...own];
}

/** Also in reviewed frames: which thing is which holds for the whole clip. */
async function merge(
  data: ClipData,
  clip: Clip,
  { things, into }: NonNullable<ClipEdit["merged"]>,
  restyled: ClipEdit["things"],
): Promise<Changes> {
  const isMerged = (id: number): boolean => things.includes(id);
  const frames: Record<number, FrameState> = {};
  for (const [index, frame] of clip.frames.entries()) {
    if (frame.things.some(isMerged)) {
      const mask = relabelRuns(await data.get(MASK, frame.mask), (id) =>
        isMerged(id) ? inMask(into) : id,
      );
      frames[index] = { ...frame, ...(await storeMask(data, mask)) };
    }
    const rows = frame.pair ? await data.get(PAIR, frame.pair) : null;
    if (rows?.labels.some(isMerged)) {
      const labels = rows.labels.map((id) => (isMerged(id) ? into : id));
      const pair = await data.put(PAIR, { ...rows, labels, structures: [] });
      frames[index] = { ...(frames[index] ?? frame), pair };
    }
  }
  const thingOf = Object.entries(clip.fit.thingOf).flatMap(([label, id]) =>
    isMerged(id) ? [[label, inMask(into)]] : [],
  );
  return {
    frames,
    things: withThings(clip.things, restyled).filter(({ id }) => !isMerged(id)),
    thingOf: Object.fromEntries(thingOf),
  };
}
