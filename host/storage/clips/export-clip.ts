import { basename, dirname, join } from "node:path";
import {
  type Clip,
  isFitted,
  thingsOf,
  MANIFEST_NAME,
} from "../../../core/clip/editing/project.ts";
import { whole } from "../../../core/counting.ts";
import { clipFormatFor } from "../../../core/formats/clip/formats.ts";
import { MASK } from "../../../core/formats/clip/stored.ts";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Control, ReportProgress } from "../../../core/progress.ts";
import type { ExportedFiles } from "../export.ts";
import { isSameFile } from "../files/disk.ts";
import { makeExportFolder } from "../folders/export-folder.ts";
import { writeFiles } from "../overwrite.ts";
import { markAsOwn } from "../own-output.ts";
import type { Runs } from "../runs.ts";
import { ClipData } from "./clip-data.ts";
import type { ClipProject } from "./clip-project.ts";
import { maskFolderOf } from "./mask-folder.ts";

export interface ClipExport {
  readonly format: string;
  /** The first and the last, counted from 1. By default, all. */
  readonly frames?: readonly [number, number];
}

export type RenderClip = Runs<"renderClipExport", typeof renderClipExport>;

/** The slow half, for a worker thread. `name` is the output's. */
export async function renderClipExport(
  input: ClipExport & { project: string; clip: Clip; name: string },
  onProgress: ReportProgress,
): Promise<NamedBytes[]> {
  const { clip, name } = input;
  const [first, last] = input.frames ?? [1, clip.files.length];
  if (last > clip.frames.length) {
    const fitted = whole(clip.frames.length);
    throw new InputError(
      isFitted(clip)
        ? `The clip has ${fitted} frames, and so no frame ${whole(last)}.`
        : `Only ${fitted} of ${whole(clip.files.length)} frames are fitted. Finish the fit, or export those alone.`,
    );
  }
  const data = new ClipData(input.project);
  const frames = clip.frames.slice(first - 1, last);
  const photos = clip.files
    .slice(first - 1, last)
    .map((file) => ({ ...file, ...clip.size, path: null }));
  const reach = (at: number): (typeof frames)[number] => {
    onProgress({ stage: "Exporting", fraction: at / frames.length });
    return frames[at];
  };
  const files = await clipFormatFor("", input.format).write({
    name,
    start: first - 1,
    photos,
    things: thingsOf(clip),
    mask: (at) => data.get(MASK, reach(at).mask),
    contents: (at) => data.contentsOf(reach(at), photos[at]),
  });
  return files.map((file) => ({ ...file, bytes: markAsOwn(file.bytes) }));
}

/** `path` is a folder for a format that has a file for each frame. */
export async function exportClipTo(
  run: RenderClip,
  { folder: project, clip, frameFolder }: ClipProject,
  { path, overwrite, ...output }: ClipExport & { path: string; overwrite?: boolean },
  control?: Control,
): Promise<ExportedFiles> {
  const isFolder = clipFormatFor(path, output.format).ending === null;
  for (const own of isFolder ? [frameFolder, maskFolderOf(project)] : []) {
    if (own === null || !(await isSameFile(path, own))) continue;
    throw new InputError(`${path} holds the clip's own frames or masks. Choose another folder.`);
  }
  const files = await run(
    "renderClipExport",
    { ...output, project, clip, name: basename(path) },
    control,
  );
  if (isFolder) await makeExportFolder(path);
  const outputs = files.map(({ name, bytes }) => ({
    path: join(isFolder ? path : dirname(path), name),
    bytes,
  }));
  const backups = await writeFiles(outputs, { inputs: [join(project, MANIFEST_NAME)], overwrite });
  return { paths: outputs.map((file) => file.path), leftOut: [], backups };
}
