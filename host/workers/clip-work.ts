/** Runs the fit of a clip, and carries corrections, into its project. Both go on after any stop. */
import type { ClipFrames, ClipMasks, ClipStore } from "../../core/clip/clip.ts";
import {
  BACKGROUND,
  type Clip,
  extendStep,
  type FrameState,
  type Front,
  isFitted,
  type Key,
  reachOf,
  readyFronts,
  thingsOf,
} from "../../core/clip/editing/project.ts";
import type { ClipOperations } from "../../core/clip/operations.ts";
import { CHECKPOINT, MASK, TRACKS } from "../../core/formats/clip/stored.ts";
import { type LabelRuns, labelsIn, relabelRuns } from "../../core/geometry/label-runs.ts";
import type { Control } from "../../core/progress.ts";
import type { ClipProject } from "../storage/clips/clip-project.ts";
import { storeMask } from "../storage/clips/edit-clip.ts";
import { blamingFrame } from "../storage/clips/frames.ts";
import type { RunTask } from "./tasks.ts";

export interface ClipWork extends Control {
  readonly operations: ClipOperations;
  /** Decodes the frames. */
  readonly run: RunTask;
  /** Called after each save. */
  onSaved(): void;
}

/** A carried correction is saved, and so shown, this often. */
const SAVE_EVERY_MS = 250;

function framesOf(project: ClipProject, run: RunTask): ClipFrames {
  const { files, size } = project.clip;
  const load = async (index: number): ReturnType<ClipFrames["load"]> =>
    blamingFrame(
      index,
      run("decodeFrame", { photo: project.photoOf(index) }).catch(async (error: unknown) => {
        await project.checkUnchanged(index);
        throw error;
      }),
    );
  return { count: files.length, size, load };
}

function rounded(doubt: number): number {
  return Math.round(100 * Math.min(Math.max(doubt || 0, 0), 1)) / 100;
}

function areaOf({ runs }: LabelRuns, label: number): number {
  return runs.reduce((sum, run, at) => sum + (at % 2 === 1 && runs[at - 1] === label ? run : 0), 0);
}

/** Fits the frames that are not fitted yet. It only ever adds frames, and so changes no correction. */
export async function fitProject(project: ClipProject, work: ClipWork): Promise<void> {
  if (isFitted(project.clip)) return;
  const { data } = project;
  const { seed, firstMask, checkpoint } = project.clip.fit;
  const options = {
    seed,
    firstMask: firstMask ? await data.get(MASK, firstMask) : undefined,
    // Without its checkpoint, the fit finds its way back from the first frame.
    resume: checkpoint ? await data.get(CHECKPOINT, checkpoint).catch(() => undefined) : undefined,
  };
  let unsaved: { index: number; frame: Omit<FrameState, "mask" | "things">; mask: LabelRuns }[] =
    [];

  const save = async (next?: Key): Promise<void> => {
    let spent: Key | null = null;
    await project.update(async (clip) => {
      const [frames, thingOf] = [[...clip.frames], { ...clip.fit.thingOf }];
      for (const { index, frame, mask } of unsaved) {
        if (index !== frames.length) continue;
        for (const label of labelsIn(mask))
          if (label > 0) thingOf[label] ??= freeId(clip, thingOf, label);
        frames.push({
          ...frame,
          ...(await storeMask(
            data,
            relabelRuns(mask, (label) => thingOf[label] ?? 0),
          )),
        });
      }
      const kept = isFitted({ ...clip, frames }) ? null : (next ?? clip.fit.checkpoint);
      spent = kept === clip.fit.checkpoint ? null : clip.fit.checkpoint;
      return { ...clip, frames, fit: { ...clip.fit, thingOf, checkpoint: kept } };
    });
    unsaved = [];
    if (spent) await data.remove(spent);
    work.onSaved();
  };

  const store: ClipStore = {
    async write(index, { mask, doubt, isCut, tracks }) {
      if (index < project.clip.frames.length) return;
      const frame = {
        tracks: await data.put(TRACKS, tracks),
        doubt: rounded(doubt),
        ...(isCut && { isCut }),
        ...(index === 0 && firstMask && { isReviewed: true as const }),
      };
      unsaved.push({ index, frame, mask });
    },
    checkpoint: async (reached) => save(await data.put(CHECKPOINT, reached)),
  };
  const { fitClip } = await import("../../core/clip/fit-clip.ts");
  try {
    await fitClip(work.operations, framesOf(project, work.run), store, options, work);
  } finally {
    if (unsaved.length > 0) await save();
  }
}

/**
 * The lowest that is free, also after any Undo or Redo. For the first frame it is the fit's own
 * label, which may be a first mask's.
 */
function freeId(clip: Clip, thingOf: Clip["fit"]["thingOf"], label: number): number {
  const taken = new Set([
    BACKGROUND,
    ...Object.values(thingOf),
    ...[clip, ...clip.past, ...clip.future]
      .flatMap(({ frames, things }) => thingsOf({ frames: Object.values(frames), things }))
      .map(({ id }) => id),
  ]);
  let id = clip.frames.length === 0 && clip.fit.firstMask && !taken.has(label) ? label : 1;
  while (taken.has(id)) id++;
  return id;
}

/**
 * Carries the newest correction as far as it goes. The caller aborts it before any other change of
 * the masks; what was saved by then stays, with fronts from which the next call goes on.
 */
export async function carryNewest(project: ClipProject, work: ClipWork): Promise<void> {
  const { clip, data } = project;
  const newest = readyFronts(clip).at(-1);
  if (!newest) return;
  const { index, before } = newest;
  let saved = readyFronts(clip).filter((it) => it.index === index && it.before === before);
  let reached = saved;
  let unsaved: Record<number, FrameState> = {};
  let savedAt = performance.now();
  let saving = Promise.resolve();

  const save = (fronts: readonly Front[]): Promise<void> => {
    const [frames, old] = [unsaved, saved.map((front) => JSON.stringify(front))];
    [unsaved, saved, savedAt] = [{}, [...fronts], performance.now()];
    const changing = project.update((now) => {
      work.signal?.throwIfAborted();
      // Another process may have changed a frame, and its change stands.
      const own = Object.entries(frames).filter(
        ([at]) => now.frames[+at].mask === clip.frames[+at].mask && !now.frames[+at].isReviewed,
      );
      return extendStep(now, {
        frames: Object.fromEntries(
          own.map(([at, frame]) => [at, { ...frame, pair: now.frames[+at].pair }]),
        ),
        fronts: [...now.fronts.filter((front) => !old.includes(JSON.stringify(front))), ...fronts],
      });
    });
    return (saving = changing.then(work.onSaved));
  };

  const masks: ClipMasks = {
    async read(at) {
      const { mask, byHand } = clip.frames[at];
      return {
        mask: await data.get(MASK, mask),
        byHand: byHand ? await data.get(MASK, byHand) : undefined,
      };
    },
    async write(at, { mask, doubt }) {
      const old = clip.frames[at];
      const stored = await storeMask(data, mask);
      // The correction says nothing of a thing that it left alone, so the doubt about that one stands.
      const was = await data.get(MASK, old.mask);
      const isPartial = old.things.some((id) => areaOf(was, id) === areaOf(mask, id));
      unsaved[at] = {
        ...old,
        ...stored,
        doubt: Math.max(rounded(doubt), isPartial ? old.doubt : 0),
      };
      const direction = at > index ? 1 : -1;
      reached = reached.map((front) =>
        front.direction === direction ? { index: at, before: old.mask, direction } : front,
      );
      if (performance.now() - savedAt > SAVE_EVERY_MS) await save(reached);
    },
  };
  const ends = [index, ...saved.map((front) => reachOf(clip, front))];
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  if (first < last) {
    const [old, after] = await Promise.all(
      [before, clip.frames[index].mask].map((key) => data.get(MASK, key)),
    );
    const correction = { index, before: old, after, first, last };
    const { carryCorrection } = await import("../../core/clip/carry-correction.ts");
    await carryCorrection(work.operations, framesOf(project, work.run), masks, correction, work);
  }
  await saving;
  // One that has come to the last fitted frame goes on when there are more.
  await save(
    isFitted(clip) ? [] : reached.filter((it) => it.index + it.direction === clip.frames.length),
  );
}
