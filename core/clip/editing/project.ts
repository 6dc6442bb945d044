/**
 * A clip as it is stored and edited. Masks, tracks and edited pairs are large, so it holds only their
 * keys. What a key names never changes, and so a step of the history is a few keys for each frame.
 */
import type { Size } from "../../image.ts";
import type { PhotoReference, Structure } from "../../project/document.ts";

export const MAX_FRAMES = 10_000;

/** The file that makes a folder a clip's project. */
export const MANIFEST_NAME = "pairfit-clip.json";

/**
 * The background's label in a clip's pairs, where 0 means an outlier. In masks it is 0. No thing has
 * this id, which DAVIS keeps for void, so a thing's id is also its label and its index in a mask.
 */
export const BACKGROUND = 255;

/** A frame is doubtful if about this share of its things' pixels is wrong. */
export const DOUBTFUL = 0.15;

/** The digest of a stored file. */
export type Key = string;

export type FrameFile = Omit<PhotoReference, "path" | keyof Size>;

/** Only a thing that the user has made, named or coloured needs one of these. */
export type Thing = Pick<Structure, "id" | "name" | "colour" | "rigid">;

export interface FrameState {
  readonly tracks: Key;
  readonly mask: Key;
  /** A mask of the pixels that the user changed, which no carried correction changes again. */
  readonly byHand?: Key;
  /** The pair that begins here, once the user has edited its matches. */
  readonly pair?: Key;
  /** The ids of those that its mask shows. */
  readonly things: readonly number[];
  readonly doubt: number;
  readonly isCut?: true;
  readonly isReviewed?: true;
}

/** How far a correction has been carried. It is stored, so that carrying goes on after any stop. */
export interface Front {
  readonly index: number;
  /** That frame's mask without the correction. */
  readonly before: Key;
  readonly direction: 1 | -1;
}

/** What undoing or redoing it puts in place. */
export interface ClipStep {
  readonly description: string;
  /** The frame in which it was taken. */
  readonly index: number;
  readonly frames: Readonly<Record<number, FrameState>>;
  readonly things: readonly Thing[];
  readonly fronts: readonly Front[];
  /** Those of the fit's `thingOf` that a merge changed. */
  readonly thingOf?: ClipFit["thingOf"];
}

export interface ClipFit {
  readonly seed: number;
  readonly firstMask: Key | null;
  /** From where a stopped fit goes on. */
  readonly checkpoint: Key | null;
  /** The thing for each of the fit's own labels, or 0. The user may add and merge things while it runs. */
  readonly thingOf: Readonly<Record<number, number>>;
}

export interface Clip {
  /** Of the frames, from the project's folder, with forward slashes. */
  readonly folder: string;
  readonly size: Size;
  /** Frames a second, if they came from a video. */
  readonly frameRate: number | null;
  readonly files: readonly FrameFile[];
  /** One for each frame that has been fitted: the first so many. */
  readonly frames: readonly FrameState[];
  readonly things: readonly Thing[];
  /** The newest last. */
  readonly fronts: readonly Front[];
  readonly fit: ClipFit;
  /** The next step to undo comes last, as does the next to redo. */
  readonly past: readonly ClipStep[];
  readonly future: readonly ClipStep[];
}

const MAX_STEPS = 200;

/** The frames that all steps together may hold: about 5 MB of the manifest. */
const MAX_FRAMES_IN_STEPS = 3 * MAX_FRAMES;

export function isFitted({
  frames,
  files,
}: Record<"frames" | "files", ArrayLike<unknown>>): boolean {
  return frames.length === files.length;
}

export function isClipEdited({ past, future }: Clip): boolean {
  return past.length + future.length > 0;
}

/** Those that a mask shows or that the user has made, by rising id. */
export function thingsOf({ frames, things }: Pick<Clip, "frames" | "things">): Thing[] {
  const styled = new Map(things.map((thing) => [thing.id, thing]));
  const ids = new Set([...frames.flatMap((frame) => frame.things), ...styled.keys()]);
  ids.delete(BACKGROUND);
  return [...ids]
    .sort((a, b) => a - b)
    .map((id) => styled.get(id) ?? { id, name: null, colour: null });
}

/** The frame beside this one in its pair: the next, or for the last the one before. */
export function partnerOf(index: number, count: number): number {
  return index + 1 < count ? index + 1 : index - 1;
}

export type Changes = Partial<Pick<ClipStep, "frames" | "things" | "fronts" | "thingOf">>;

export function takeStep(
  clip: Clip,
  { description, index }: Pick<ClipStep, "description" | "index">,
  changes: Changes,
): Clip {
  const past = [...clip.past, { description, index, ...replacedBy(clip, changes) }];
  return extendStep({ ...clip, past, future: [] }, changes);
}

/** Makes changes that are undone with the last step, as those of a carried correction are. */
export function extendStep(clip: Clip, changes: Changes): Clip {
  const last = clip.past.at(-1);
  if (!last) return withChanges(clip, changes);
  const frames = { ...replacedBy(clip, changes).frames, ...last.frames };
  return { ...withChanges(clip, changes), past: bounded(clip.past.with(-1, { ...last, frames })) };
}

/** Redoes so many steps, or undoes them if the number is negative. */
export function travel(clip: Clip, steps: number): Clip {
  const [from, to] = steps < 0 ? (["past", "future"] as const) : (["future", "past"] as const);
  const step = clip[from].at(-1);
  if (steps === 0 || !step) return clip;
  const back = { ...step, ...replacedBy(clip, step) };
  const crossed = {
    ...withChanges(clip, step),
    [from]: clip[from].slice(0, -1),
    [to]: [...clip[to], back],
  };
  return travel(crossed, steps - Math.sign(steps));
}

/** What takes these changes back. */
function replacedBy(
  clip: Clip,
  { frames = {}, thingOf }: Changes,
): Omit<ClipStep, "description" | "index"> {
  const at = <Value>(
    keys: object,
    values: Readonly<Record<number, Value>>,
  ): Record<number, Value> =>
    Object.fromEntries(Object.keys(keys).map((key) => [key, values[+key]]));
  return {
    frames: at(frames, clip.frames),
    things: clip.things,
    fronts: clip.fronts,
    ...(thingOf && { thingOf: at(thingOf, clip.fit.thingOf) }),
  };
}

function withChanges(clip: Clip, changes: Changes): Clip {
  const { frames = {}, things = clip.things, fronts = clip.fronts } = changes;
  const fit = { ...clip.fit, thingOf: { ...clip.fit.thingOf, ...changes.thingOf } };
  return { ...clip, things, fronts, fit, frames: clip.frames.map((old, at) => frames[at] ?? old) };
}

/** Without the oldest steps, past the limits. The newest always stays. */
function bounded(past: readonly ClipStep[]): readonly ClipStep[] {
  let held = 0;
  const dropped = past.findLastIndex(
    ({ frames }) => (held += Object.keys(frames).length) > MAX_FRAMES_IN_STEPS,
  );
  return past.slice(Math.max(dropped + 1, past.length - MAX_STEPS));
}

/** The last frame that a front may change: the one before a reviewed frame or a cut, or at an end. */
export function reachOf({ frames }: Pick<Clip, "frames">, { index, direction }: Front): number {
  let at = index;
  for (; frames[at + direction]; at += direction) {
    if (frames[at + direction].isReviewed || frames[Math.max(at, at + direction)].isCut) break;
  }
  return at;
}

/** The fronts that can be carried on now. One at the last fitted frame waits for the fit. */
export function readyFronts(clip: Pick<Clip, "frames" | "files" | "fronts">): Front[] {
  return clip.fronts.filter(
    ({ index, direction }) => isFitted(clip) || index + direction < clip.frames.length,
  );
}

/** Every key that the clip or its history names. */
export function keysOf(clip: Clip): Set<Key> {
  const keys = [clip, ...clip.past, ...clip.future].flatMap(({ frames, fronts }) => [
    ...Object.values(frames).flatMap(({ tracks, mask, byHand, pair }) => [
      tracks,
      mask,
      byHand,
      pair,
    ]),
    ...fronts.map(({ before }) => before),
  ]);
  return new Set([...keys, clip.fit.firstMask, clip.fit.checkpoint].flatMap((key) => key ?? []));
}
