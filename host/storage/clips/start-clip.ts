/** Makes a project of a folder of frames, or takes up the one that an earlier run left. */
import { join } from "node:path";
import {
  type Clip,
  type ClipStep,
  isClipEdited,
  MANIFEST_NAME,
} from "../../../core/clip/editing/project.ts";
import { MASK } from "../../../core/formats/clip/stored.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Control } from "../../../core/progress.ts";
import { isSameFile, readNamedBytes } from "../files/disk.ts";
import { makeExportFolder } from "../folders/export-folder.ts";
import { type Backup, backUp, OverwriteError } from "../overwrite.ts";
import { wayTo } from "../photos/photo-paths.ts";
import { keyOf } from "./clip-data.ts";
import { ClipProject } from "./clip-project.ts";
import { readFirstMask } from "./first-mask.ts";
import { type Admits, type Describe, describeFrames } from "./frames.ts";
import { clipProjectAt } from "./manifest-name.ts";
import { foreignMasks, maskFolderOf, removeOwnMasks } from "./mask-folder.ts";

export interface ClipStart extends Control {
  /** Both are absolute. */
  readonly frames: string;
  readonly project: string;
  readonly seed: number;
  /** The path of a mask of the first frame. */
  readonly firstMask?: string;
  readonly frameRate?: number;
  readonly overwrite?: boolean;
  readonly admits?: Admits;
  readonly warn?: (message: string) => void;
}

type Frames = Pick<Clip, "files" | "size">;

/** Obstacles that an error names. */
const NAMED = 3;

/**
 * An earlier project of the same frames, seed and first mask is taken up as it is. Another is
 * replaced by the rule of overwrite.ts.
 */
export async function startClip(
  run: Describe,
  start: ClipStart,
): Promise<{ project: ClipProject; backup?: Backup }> {
  const { project: folder, seed, overwrite } = start;
  const found = await describeFrames(run, start.frames, start);
  if (await isSameFile(start.frames, maskFolderOf(folder))) {
    throw new InputError(`${start.frames} is where the masks would go. Choose another output.`);
  }
  const first =
    start.firstMask === undefined
      ? null
      : await readFirstMask(start.firstMask, { ...found.files[0], ...found.size }, start.warn);
  const mask = first?.mask ?? null;
  const earlier = (await clipProjectAt(folder)) === null ? null : await ClipProject.open(folder);
  const path = join(folder, MANIFEST_NAME);
  let backup: Backup | undefined;

  if (earlier) {
    const { fit, files } = earlier.clip;
    const difference =
      changedFrame(earlier.clip, found) ??
      (fit.seed === seed ? null : `the seed ${fit.seed}`) ??
      (fit.firstMask === (mask && keyOf(MASK.encode(mask))) ? null : "another first mask");
    if (difference === null)
      return { project: await withFrames(earlier, start.frames, found, start.warn) };
    if (isClipEdited(earlier.clip)) {
      const reason = `holds your corrections, of a fit with ${difference}`;
      if (!overwrite) throw new OverwriteError([{ path, reason }]);
      backup = await backUp({ path, bytes: (await readNamedBytes(path)).bytes });
    }
    await removeOwnMasks(
      folder,
      files.map(({ name }) => name),
    );
  } else if (!overwrite) {
    const foreign = await foreignMasks(
      folder,
      found.files.map(({ name }) => name),
    );
    const reason = "is an image that Pairfit did not write";
    if (foreign.length > 0)
      throw new OverwriteError(foreign.slice(0, NAMED).map((path) => ({ path, reason })));
  }

  await makeExportFolder(folder);
  const things = first?.things ?? [];
  const thingOf = Object.fromEntries(things.map(({ id }) => [id, id]));
  const project = await ClipProject.create(folder, async (data) => ({
    folder: await wayTo(folder, start.frames),
    size: found.size,
    frameRate: start.frameRate ?? null,
    things,
    fit: { seed, firstMask: mask && (await data.put(MASK, mask)), checkpoint: null, thingOf },
    files: found.files,
    frames: [],
    fronts: [],
    past: [],
    future: [],
  }));
  return { project, backup };
}

/**
 * Leads a project to its frames as they are now: in another place, or with those that are not
 * fitted yet mended, removed or added to.
 */
export async function relinkFrames(
  run: Describe,
  project: ClipProject,
  folder: string,
  control: Control & { admits?: Admits },
): Promise<void> {
  const found = await describeFrames(run, folder, control);
  const difference = changedFrame(project.clip, found);
  if (difference !== null) {
    throw new InputError(`The clip was fitted with ${difference} than ${folder} holds now.`);
  }
  await withFrames(project, folder, found);
}

async function withFrames(
  project: ClipProject,
  frames: string,
  found: Frames,
  warn?: ClipStart["warn"],
): Promise<ClipProject> {
  const folder = await wayTo(project.folder, frames);
  await project.update((clip) => {
    const isSame =
      JSON.stringify([clip.folder, clip.files]) === JSON.stringify([folder, found.files]);
    if (isSame) return clip;
    const last = clip.files.length - 1;
    const isLonger = found.files.length > clip.files.length;
    if (isLonger && clip.frames[last]?.pair) {
      warn?.(
        `frame ${last + 1} is no longer the last, so it is matched with the next instead. Its mask stays, and the edits of its matches go.`,
      );
    }
    return { ...(isLonger ? withoutPairAt(clip, last) : clip), ...found, folder };
  });
  await project.findFrames();
  return project;
}

/** Also in the history. The last frame's rows lead to the frame before it, and to no other. */
function withoutPairAt(clip: Clip, index: number): Clip {
  const cleared = <Part extends Pick<ClipStep, "frames">>(part: Part): Part => {
    if (!part.frames[index]?.pair) return part;
    const frames = structuredClone(part.frames);
    Object.assign(frames[index], { pair: undefined });
    return { ...part, frames };
  };
  return { ...cleared(clip), past: clip.past.map(cleared), future: clip.future.map(cleared) };
}

/** Worded to follow "with". Null if every frame that is fitted is as it was. */
function changedFrame({ frames, files }: Clip, found: Frames): string | null {
  const index = frames.findIndex(
    (_, at) =>
      files[at].sha256 !== found.files[at]?.sha256 || files[at].name !== found.files[at].name,
  );
  return index < 0 ? null : `another frame ${index + 1} (${files[index].name})`;
}
