/**
 * Fits a clip in blocks of frames, with a bounded number of them in memory:
 *
 * 1. Flow between neighbours, tracks, and what each near and far pair shows to move.
 * 2. The consensus of those pairs, from before and after the block.
 * 3. Each frame's labels, from the frame before. A thing that arrives is also carried backwards.
 * 4. Full-size masks and labelled tracks, for the frames that can no longer change.
 */
import { type LabelRuns, labelsIn, pixelsOf, runsOf } from "../geometry/label-runs.ts";
import type { Control } from "../progress.ts";
import { decodeWire, encodeWire } from "../wire.ts";
import { BLOCK, evidenceFor, motionsOf } from "./block-motion.ts";
import type { ClipFrames, ClipOptions, ClipStore, FrameTracks } from "./clip.ts";
import { FAR, Footage } from "./footage.ts";
import { type Cast, DECLINED } from "./labelling/identity.ts";
import type { LabelledFrame } from "./labelling/label-frame.ts";
import type { FrameMotion } from "./motion/consensus.ts";
import { inPixels, type TrackSource, tracksIn } from "./motion/tracks.ts";
import type { ClipOperations } from "./operations.ts";

/** Labelled frames are held back this long, so that a thing is also found from before it began to move. */
const HELD = 16;

/** All that a block takes from the earlier ones, besides the footage. */
interface State {
  /** The first frame that is not stored. */
  next: number;
  /** The labelled frames from there on, in cells. */
  readonly held: { mask: LabelRuns; doubt: number }[];
  cast: Cast;
  /** Of the last stored frames, in cells. */
  tracks: { readonly index: number; readonly tracks: FrameTracks }[];
  nextTrack: number;
}

/** The flow's share of the time. */
const FLOW_SHARE = 0.7;

export async function fitClip(
  operations: ClipOperations,
  frames: ClipFrames,
  store: ClipStore,
  { seed, firstMask, resume }: ClipOptions,
  { signal, onProgress }: Control = {},
): Promise<void> {
  const state: State = resume
    ? (decodeWire(resume.state) as State)
    : { next: 0, held: [], cast: { things: [], nextLabel: 1 }, tracks: [], nextTrack: 0 };
  const labelled = (): number => state.next + state.held.length;
  let followed = state.next;
  const report = (): void => {
    const done = FLOW_SHARE * Math.min(followed, frames.count) + (1 - FLOW_SHARE) * labelled();
    onProgress?.({ stage: "Following what moves", fraction: done / frames.count });
  };
  const onStep = (): void => {
    followed++;
    report();
  };
  const footage = new Footage(operations, frames, { seed, signal, onStep });
  try {
    while (state.next < frames.count) {
      const [first, end] = [labelled(), Math.min(labelled() + BLOCK, frames.count)];
      const motions = await footage.waitFor(motionsOf(footage, first, end));
      // The next block's is gathered meanwhile. If that fails, it fails again when it is needed.
      if (end < frames.count) evidenceFor(footage, end).catch(() => {});
      for (const motion of motions) {
        await labelNext(footage, state, motion, firstMask);
        report();
      }
      const isLast = end === frames.count;
      while (state.held.length > (isLast ? 0 : HELD))
        await storeNext(footage, state, store, firstMask);
      footage.release((index) => index < state.next - 1);
      if (!isLast) await store.checkpoint({ next: state.next, state: encodeWire(state) });
    }
  } finally {
    footage.close();
  }
}

/** Labels the frame after those that are held. A thing that arrives in it is carried back through them. */
async function labelNext(
  footage: Footage,
  state: State,
  motion: FrameMotion,
  firstMask?: LabelRuns,
): Promise<void> {
  const { held, cast } = state;
  const index = state.next + held.length;
  const frame = await footage.frame(index);
  const { width, height } = frame.image;
  let found: LabelledFrame;
  if (index === 0 && firstMask) {
    const { labels } = pixelsOf(firstMask, frame.image);
    const nextLabel = Math.max(...labelsIn(firstMask)) + 1;
    found = await footage.run("adoptFrame", { frame, motion, labels, nextLabel });
  } else {
    const before = index > 0 ? await footage.source(index - 1, index) : null;
    const source = before && { ...before, labels: pixelsOf(held[held.length - 1].mask).labels };
    found = await footage.run("labelFrame", { frame, motion, source, cast });
  }
  state.cast = found.cast;
  held.push({ mask: runsOf({ width, height, labels: found.labels }), doubt: found.doubt });
  for (const [from, to] of found.arrivals) {
    const before = found.labels.map((label) => (label === to ? from : label));
    let carried = await footage.run("startCarrying", { frame, before, after: found.labels });
    for (let at = index - 1; at >= state.next && carried.zone.some(Boolean); at--) {
      const source = await footage.source(at + 1, at);
      if (!source || !carried.labels.includes(to)) break;
      const earlier = held[at - state.next];
      const stored = pixelsOf(earlier.mask).labels;
      carried = await footage.run("carryStep", {
        frame: await footage.frame(at),
        stored,
        source,
        carried,
      });
      earlier.mask = runsOf({ width, height, labels: carried.labels });
    }
  }
}

/** Stores the oldest frame that is held, at full size and with its tracks. */
async function storeNext(
  footage: Footage,
  state: State,
  store: ClipStore,
  firstMask?: LabelRuns,
): Promise<void> {
  const index = state.next++;
  const [{ mask: cells, doubt }] = state.held.splice(0, 1);
  const { image } = await footage.frame(index);
  const given = index === 0 && firstMask;
  const labels = pixelsOf(given || cells, image).labels.map((label) =>
    label < DECLINED ? label : 0,
  );
  const mask =
    given ||
    (await footage.run("fullSizeMask", { image, labels, pixels: await footage.clip.load(index) }));

  const step = index > 0 ? await footage.step(index - 1) : null;
  const onward = index + 1 < footage.clip.count ? await footage.step(index) : null;
  const sources: TrackSource[] = [];
  for (const earlier of state.tracks.toReversed()) {
    const span = index - earlier.index;
    const far = await footage.farPair(earlier.index);
    if (span === 1 && step && !step.isCut) sources.push({ ...earlier, flow: step.flows[0] });
    else if (far?.span === span) sources.push({ ...earlier, flow: far.flow });
  }
  const starts = onward && !onward.isCut ? onward.flows[0] : null;
  const tracks = tracksIn({ ...image, labels }, sources, starts, state.nextTrack);
  state.nextTrack = Math.max(state.nextTrack, (tracks.ids.at(-1) ?? 0) + 1);
  const canBridge = (at: number): boolean => at % FAR.stride === 0 && at + FAR.most > index;
  state.tracks = [...state.tracks.filter((it) => canBridge(it.index)), { index, tracks }];
  await store.write(index, {
    mask,
    doubt,
    isCut: step?.isCut ?? false,
    tracks: inPixels(tracks, image),
  });
}
