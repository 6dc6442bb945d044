import { randomUUID } from "node:crypto";
import { mkdir, readdir, rm, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { stemOf } from "../../core/formats/file-name.ts";
import { isLeftover } from "./files/atomic-write.ts";
import { isFile, isSameFile, realPathOf, statOrNull, writing } from "./files/disk.ts";
import { PROJECT_EXTENSION, safeFileName } from "./files/names.ts";
import { readProjectHead } from "./folders/project-head.ts";
import type { Pair } from "./pair.ts";
import { ConflictError, ProjectFile } from "./project-file.ts";

export interface StoredDraft {
  readonly path: string;
  readonly title: string;
  readonly savedAt: number;
}

/** File systems take 255 bytes, and a character may need four. */
const MAX_TITLE_CHARACTERS = 60;

/**
 * Work that has no file of its own. A draft is an ordinary project, alone in a folder with those of
 * its photos that have no file either. Several instances may share the store: no lock is needed,
 * because a draft that two of them edit becomes two drafts. What a user puts into such a folder is
 * theirs, and is never removed.
 */
export class Drafts {
  private readonly folder: string;

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, "drafts");
  }

  /** Newest first. */
  async list(): Promise<StoredDraft[]> {
    const drafts: StoredDraft[] = [];
    for (const id of await readdir(this.folder).catch(() => [])) {
      const names = await readdir(join(this.folder, id)).catch((): string[] => []);
      for (const name of names.filter((one) => one.endsWith(PROJECT_EXTENSION))) {
        const path = join(this.folder, id, name);
        const stats = names.includes(basename(markOf(path))) ? null : await statOrNull(path);
        if (stats) drafts.push({ path, title: stemOf(name), savedAt: Math.round(stats.mtimeMs) });
      }
    }
    return drafts.sort((a, b) => b.savedAt - a.savedAt);
  }

  async titled(title: string): Promise<StoredDraft[]> {
    return (await this.list()).filter(({ path }) => basename(path) === fileNameFor(title));
  }

  /** Writes over `draft` if that loses nothing, and else makes a new one. Gives the one written. */
  async store(pair: Pair, title: string, draft: ProjectFile | null): Promise<ProjectFile> {
    if (draft && (await isFile(markOf(draft.path)))) return this.store(pair, title, null);
    const path = draft?.path ?? join(this.folder, randomUUID(), fileNameFor(title));
    // A draft that another instance discarded comes back.
    const file = draft && (await isFile(path)) ? draft : new ProjectFile(path);
    try {
      await writing(file.path, () => mkdir(dirname(file.path), { recursive: true, mode: 0o700 }));
      await file.write(pair);
      return file;
    } catch (error) {
      if (error instanceof ConflictError) return this.store(pair, title, null);
      if (!draft) await removeFolder(dirname(file.path)).catch(() => {});
      throw error;
    }
  }

  /** Notes that the user saved a project at `path`. If that is among the drafts, it is not one. */
  async disown(path: string): Promise<void> {
    await writing(path, async () => {
      const real = await realPathOf(path);
      if (await isSameFile(dirname(dirname(real)), this.folder)) await writeFile(markOf(real), "");
    });
  }

  /** Its photos stay if anything else is in its folder, since that may name them. */
  async discard(path: string): Promise<void> {
    if (await isFile(markOf(path))) return;
    const folder = dirname(path);
    const photos = (await readProjectHead(path)).photoPaths;
    await writing(path, async () => {
      // The project goes first, so that no crash leaves a draft that has lost its photos.
      await rm(path, { force: true });
      const rest = await readdir(folder).catch(() => []);
      const isOurs = (name: string): boolean =>
        isLeftover(name) || photos.includes(join(folder, name));
      if (rest.every(isOurs)) await removeFolder(folder);
    });
  }
}

/** The empty file that tells a saved project from a draft. */
function markOf(path: string): string {
  return join(dirname(path), `.${stemOf(basename(path))}.saved`);
}

function removeFolder(folder: string): Promise<void> {
  return rm(folder, { recursive: true, force: true });
}

export function draftName(title: string): string {
  return safeFileName([...title].slice(0, MAX_TITLE_CHARACTERS).join(""));
}

function fileNameFor(title: string): string {
  return draftName(title) + PROJECT_EXTENSION;
}
