/** Clips that the window has opened and that have no place of their own yet, and giving them one. */
import { randomUUID } from "node:crypto";
import { copyFile, mkdir, readdir, rm, rmdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { isClipEdited, keysOf, MANIFEST_NAME } from "../../../core/clip/editing/project.ts";
import { InputError } from "../../../core/input-error.ts";
import type { Control } from "../../../core/progress.ts";
import { draftName, type StoredDraft } from "../drafts.ts";
import { makeFolder, statOrNull, writing } from "../files/disk.ts";
import { isInside } from "../files/names.ts";
import { EXPORT_MARK, makeExportFolder } from "../folders/export-folder.ts";
import { wayTo } from "../photos/photo-paths.ts";
import { ClipData } from "./clip-data.ts";
import { ClipProject } from "./clip-project.ts";
import { clipProjectAt } from "./manifest-name.ts";
import { maskFolderOf } from "./mask-folder.ts";

/** A video whose frames were still being made this long ago never will be finished. */
const ABANDONED_MS = 24 * 60 * 60 * 1000;

const DEMO = "demo-";

/** Where a project keeps the frames that have no other place: a video's, or a demo's. */
export function keptFramesOf(project: string): string {
  return join(project, "frames");
}

export class ClipDrafts {
  private readonly folder: string;

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, "clips");
  }

  holds(path: string): boolean {
    return isInside(this.folder, path);
  }

  /** An empty folder for a project. */
  async create(title: string, isDemo = false): Promise<string> {
    const path = join(this.folder, (isDemo ? DEMO : "") + randomUUID(), draftName(title));
    await writing(path, () => mkdir(path, { recursive: true, mode: 0o700 }));
    return path;
  }

  /** Those that hold what cannot be had again by opening a folder or a demo. */
  async list(): Promise<StoredDraft[]> {
    const drafts: StoredDraft[] = [];
    for (const { folder, clip, frameFolder } of await this.projects()) {
      const isOfVideo = frameFolder === keptFramesOf(folder) && !isDemo(folder);
      const stats =
        (isClipEdited(clip) || isOfVideo) && (await statOrNull(join(folder, MANIFEST_NAME)));
      if (stats)
        drafts.push({ path: folder, title: basename(folder), savedAt: Math.round(stats.mtimeMs) });
    }
    return drafts;
  }

  /** The drafts of this folder of frames, those with edits first. */
  async ofFrames(frames: string): Promise<ClipProject[]> {
    const own: ClipProject[] = [];
    for (const project of await this.projects()) {
      if (project.clip.folder === (await wayTo(project.folder, frames))) own.push(project);
    }
    return own.sort((a, b) => Number(isClipEdited(b.clip)) - Number(isClipEdited(a.clip)));
  }

  /** One that nobody has edited, and that so is still the demo. */
  async ofDemo(title: string): Promise<string | undefined> {
    return (await this.projects()).find(
      ({ folder, clip }) =>
        isDemo(folder) && basename(folder) === draftName(title) && !isClipEdited(clip),
    )?.folder;
  }

  /** Whatever else the user has put into its folder stays. */
  async discard(path: string): Promise<void> {
    const own = [MANIFEST_NAME, EXPORT_MARK].map((name) => join(path, name));
    own.push(new ClipData(path).folder, maskFolderOf(path), keptFramesOf(path));
    await writing(path, async () => {
      for (const part of own) await rm(part, { recursive: true, force: true });
    });
    await rmdir(path)
      .then(() => rmdir(dirname(path)))
      .catch(() => {});
  }

  private async projects(): Promise<ClipProject[]> {
    const projects: ClipProject[] = [];
    for (const id of await readdir(this.folder).catch(() => [])) {
      for (const name of await readdir(join(this.folder, id)).catch(() => [])) {
        const path = join(this.folder, id, name);
        const made = (await statOrNull(path))?.mtimeMs ?? Date.now();
        if (await clipProjectAt(path))
          projects.push(...(await ClipProject.open(path).then(Array.of<ClipProject>, () => [])));
        else if (Date.now() - made > ABANDONED_MS) await this.discard(path).catch(() => {});
      }
    }
    return projects;
  }
}

function isDemo(project: string): boolean {
  return basename(dirname(project)).startsWith(DEMO);
}

/** Copies a project into a folder that is new or empty. It is one only once all of it is there. */
export async function copyProject(
  project: ClipProject,
  target: string,
  { signal, onProgress }: Control,
): Promise<void> {
  const { clip, data, folder, frameFolder } = project;
  if (frameFolder === null) throw new InputError(project.lostFrames());
  const found = await readdir(target).catch(async () =>
    (await statOrNull(target)) ? [target] : [],
  );
  if (found.some((name) => !name.startsWith("."))) {
    throw new InputError(
      `${target} exists, and a clip needs a folder of its own. Choose another name.`,
    );
  }
  await makeExportFolder(target);
  const frames = isInside(folder, frameFolder) ? keptFramesOf(target) : frameFolder;
  await ClipProject.create(target, async (copy) => {
    const files = [...keysOf(clip)].map((key) => [data.folder, copy.folder, key]);
    if (frames !== frameFolder) {
      await makeFolder(frames);
      files.push(...clip.files.map(({ name }) => [frameFolder, frames, name]));
    }
    for (const [done, [from, to, name]] of files.entries()) {
      signal?.throwIfAborted();
      if (done % 50 === 0) onProgress?.({ stage: "Saving", fraction: done / files.length });
      await writing(join(to, name), () => copyFile(join(from, name), join(to, name)));
    }
    return { ...clip, folder: await wayTo(target, frames) };
  });
}
