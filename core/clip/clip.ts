/**
 * What the fitting of a clip takes and gives. It knows no files: frames come from a loader and results
 * go to a store, each by its index from 0. Label 0 is the background, and any other is one thing throughout.
 */
import type { LabelRuns } from "../geometry/label-runs.ts";
import type { Image, Size } from "../image.ts";

export interface ClipFrames {
  readonly count: number;
  /** Of every frame, in pixels as shown. */
  readonly size: Size;
  /** A frame, shrunk to `DECODED_PIXELS` if it has more. A few are asked for at a time. */
  load(index: number): Promise<Image>;
}

/** The tracks that are seen in one frame. A track keeps its id, also across a gap. */
export interface FrameTracks {
  /** Rising. */
  readonly ids: Int32Array;
  /** x and y of each, in pixels. */
  readonly positions: Float32Array;
  /** The label under each, as the frame was fitted. */
  readonly labels: Uint16Array;
}

export interface FittedFrame {
  /** At the size of the loaded image. A first mask is given back as it came. */
  readonly mask: LabelRuns;
  /** From 0 to 1: about the share of the things' pixels that is wrong. */
  readonly doubt: number;
  /** Whether the video was cut between the frame before and this one. */
  readonly isCut: boolean;
  readonly tracks: FrameTracks;
}

/** Plain JSON. From it, a fit of the same frames with the same options goes on to the same result. */
export interface ClipCheckpoint {
  /** All frames before this one have been stored. */
  readonly next: number;
  readonly state: string;
}

/** Calls come one at a time, and each is awaited. */
export interface ClipStore {
  /** In order. After a checkpoint was resumed, frames from its `next` on come again. */
  write(index: number, frame: FittedFrame): Promise<void>;
  /** Every few frames, but not after the last. Only the latest is needed. */
  checkpoint(checkpoint: ClipCheckpoint): Promise<void>;
}

export interface ClipOptions {
  readonly seed: number;
  /** The first frame's mask, at any size. Its labels are kept, and other things get higher ones. */
  readonly firstMask?: LabelRuns;
  readonly resume?: ClipCheckpoint;
}

/** One frame's mask before and after an edit, at any sizes. */
export interface Correction {
  readonly index: number;
  readonly before: LabelRuns;
  readonly after: LabelRuns;
  /** The first and the last frame that may change. It also stops at a cut, and where it has died out. */
  readonly first: number;
  readonly last: number;
}

export interface StoredMask {
  readonly mask: LabelRuns;
  /** Not 0 where the user has corrected this frame by hand. Those pixels keep their labels. */
  readonly byHand?: LabelRuns;
}

/** Calls come one at a time in each direction, outwards from the corrected frame. */
export interface ClipMasks {
  read(index: number): Promise<StoredMask>;
  /** Once for each frame that changes, and never for the corrected one. The mask keeps its size. */
  write(index: number, changed: Pick<FittedFrame, "mask" | "doubt">): Promise<void>;
}
