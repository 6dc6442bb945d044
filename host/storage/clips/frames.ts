/** Which files of a folder are a clip's frames, and whether they make one. */
import { join } from "node:path";
import { type Clip, type FrameFile, MAX_FRAMES } from "../../../core/clip/editing/project.ts";
import { counted, whole } from "../../../core/counting.ts";
import { stemOf } from "../../../core/formats/file-name.ts";
import { framesCommand } from "../../../core/formats/video.ts";
import type { Size } from "../../../core/image.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Control } from "../../../core/progress.ts";
import { isFile, sourceAt } from "../files/disk.ts";
import { type Child, childrenOf, isVideoFile } from "../files/file-kind.ts";
import { foldName } from "../files/names.ts";
import { findMasks } from "../folders/masks-among-photos.ts";
import { type Photo, referenceTo } from "../pair.ts";
import type { describePhoto } from "../photos/photo-file.ts";
import type { Runs } from "../runs.ts";

export type Describe = Runs<"describePhoto", typeof describePhoto>;

/** Whether the caller may read a file of the folder, which may be a link to anywhere. */
export type Admits = (child: Child) => Promise<boolean>;

/** Its photos in natural order, without any masks among them. */
export async function listFrames(folder: string, admits?: Admits): Promise<Child[]> {
  const photos: Child[] = [];
  for (const child of await childrenOf(folder)) {
    if (child.kind === "photo" && (!admits || (await admits(child)))) photos.push(child);
  }
  const usual = commonest(photos.map(({ name }) => patternOf(name)));
  const masks = await findMasks("", photos, (name) => patternOf(name) !== usual);
  // Flat, rendered frames in a folder of their own look like masks.
  return masks.size === photos.length ? photos : photos.filter((photo) => !masks.has(photo));
}

/** Whether three or more names differ only in one number, as those of a video's frames do. */
export function areNumbered(names: readonly string[]): boolean {
  return names.length > 2 && new Set(names.map(patternOf)).size === 1;
}

/** What the names of one video's frames have in common. */
function patternOf(name: string): string {
  return foldName(stemOf(name)).replace(/\d+(?=\D*$)/, "\0");
}

function commonest(values: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).at(0)?.[0];
}

/** Reads every header, so that a stray frame is found before any slow work. */
export async function describeFrames(
  run: Describe,
  folder: string,
  { signal, onProgress, admits }: Control & { admits?: Admits } = {},
): Promise<Pick<Clip, "files" | "size">> {
  if (await isFile(folder)) throw await notAFolder(folder);
  const frames = await listFrames(folder, admits);
  checkNames(folder, frames);
  const photos: Photo[] = [];
  for (const { path } of frames) {
    signal?.throwIfAborted();
    onProgress?.({ stage: "Reading the frames", fraction: photos.length / frames.length });
    const describing = run("describePhoto", { source: sourceAt(path) });
    photos.push(await blamingFrame(photos.length, describing));
  }
  return { size: commonSize(photos), files: photos.map(fileOfFrame) };
}

async function notAFolder(path: string): Promise<InputError> {
  if (!(await isVideoFile(path))) {
    return new InputError(`${path} is a file. Name the folder that holds the frames.`);
  }
  return new InputError(
    `${path} is a video, and this command reads a folder of frames. Open the video in the window, ` +
      `or make its frames with: ${framesCommand(path)}`,
  );
}

function checkNames(folder: string, frames: readonly Child[]): void {
  if (frames.length < 2) {
    const found = counted(frames.length, "frame");
    throw new InputError(
      `${folder} holds ${found}, and a clip needs at least 2. Check the folder.`,
    );
  }
  if (frames.length > MAX_FRAMES) {
    throw new InputError(
      `${folder} holds ${counted(frames.length, "frame")}, and the limit is ${whole(MAX_FRAMES)}. ` +
        `Move those from ${frames[MAX_FRAMES].name} on into another folder.`,
    );
  }
  const byStem = new Map<string, string>();
  for (const { name } of frames) {
    const twin = byStem.get(foldName(stemOf(name)));
    if (twin) {
      throw new InputError(
        `${join(folder, twin)} and ${name} would have one mask between them. Remove or rename one.`,
      );
    }
    byStem.set(foldName(stemOf(name)), name);
  }
}

/** The size of most frames, so that a stray first frame is the one that is named. */
function commonSize(photos: readonly Photo[]): Size {
  const sizeOf = ({ width, height }: Size): string => `${width} × ${height}`;
  const usual = commonest(photos.map(sizeOf));
  const stray = photos.findIndex((photo) => sizeOf(photo) !== usual);
  if (stray < 0) return { width: photos[0].width, height: photos[0].height };
  throw new InputError(
    `Frame ${stray + 1}, ${photos[stray].source.name}, has ${sizeOf(photos[stray])} pixels, and the ` +
      `clip has ${usual}. Resize it, or move it out of the folder.`,
  );
}

function fileOfFrame(photo: Photo): FrameFile {
  const { name, sha256, focal, pixelAspect, orientation } = referenceTo(photo);
  return { name, sha256, focal, pixelAspect, orientation };
}

export async function blamingFrame<Result>(index: number, work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`Frame ${index + 1}: ${error.message}`, { cause: error });
  }
}
