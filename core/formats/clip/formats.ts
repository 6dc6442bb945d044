/** What a clip is exported as. Each writer is loaded when it is first used. */
import type { FrameContents } from "../../clip/editing/frame-pair.ts";
import type { Thing } from "../../clip/editing/project.ts";
import type { LabelRuns } from "../../geometry/label-runs.ts";
import { InputError } from "../../input-error.ts";
import type { PhotoReference } from "../../project/document.ts";
import { stemOf } from "../file-name.ts";
import type { NamedBytes } from "../format.ts";

/** DAVIS reads 255 as void, and its evaluator counts objects by the largest index. */
export const LAST_INDEX = 254;

export function maskNameOf(frameName: string): string {
  return `${stemOf(frameName)}.png`;
}

/** The frames to export, which are read one at a time. */
export interface ClipRequest {
  /** Of the output. */
  readonly name: string;
  /** Of the first of them in the clip, from 0. */
  readonly start: number;
  readonly photos: readonly PhotoReference[];
  readonly things: readonly Thing[];
  mask(at: number): Promise<LabelRuns>;
  contents(at: number): Promise<FrameContents>;
}

export interface ClipFormat {
  readonly name: string;
  readonly title: string;
  /** Of its one file. Null for a folder with a file for each frame. */
  readonly ending: string | null;
  write(request: ClipRequest): Promise<readonly NamedBytes[]>;
}

export const CLIP_FORMATS: readonly ClipFormat[] = [
  {
    name: "davis",
    title: "Masks (DAVIS)",
    ending: null,
    write: async (request) => (await import("./write-masks.ts")).writeDavis(request),
  },
  {
    name: "coco",
    title: "Masks (COCO)",
    ending: ".coco.json",
    write: async (request) => (await import("./write-masks.ts")).writeCoco(request),
  },
  {
    name: "colmap-masks",
    title: "Masks that make COLMAP ignore what moves",
    ending: null,
    write: async (request) => (await import("./write-masks.ts")).writeColmapMasks(request),
  },
  {
    name: "csv",
    title: "Tracks (CSV)",
    ending: ".csv",
    write: async (request) => (await import("./write-tracks.ts")).writeTracksCsv(request),
  },
  {
    name: "npz",
    title: "Tracks (NumPy)",
    ending: ".npz",
    write: async (request) => (await import("./write-tracks.ts")).writeTracksNpz(request),
  },
  {
    name: "mat",
    title: "Tracks (Hopkins155)",
    ending: "_truth.mat",
    write: async (request) => (await import("./write-tracks.ts")).writeHopkins(request),
  },
];

/** The one that `to` names, or else the one that the output's extension stands for. */
export function clipFormatFor(output: string, to?: string): ClipFormat {
  const implied = CLIP_FORMATS.find(
    ({ ending }) => ending && output.toLowerCase().endsWith(ending.replace(/.*(?=\.)/, "")),
  );
  const found = to === undefined ? implied : CLIP_FORMATS.find(({ name }) => name === to);
  if (found && implied && found !== implied) {
    throw new InputError(`${output} is named like another kind of file than ${found.title}.`);
  }
  if (found) return found;
  const problem =
    to === undefined
      ? `The name ${output} does not say which format to write.`
      : `A clip cannot be written as "${to}".`;
  const names = CLIP_FORMATS.map(({ name }) => name).join(", ");
  throw new InputError(`${problem} Give --to one of: ${names}.`);
}
