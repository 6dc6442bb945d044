/**
 * A clip's project on the disk. Whatever a change needs is written first, and the manifest last and
 * in one step, so a process that dies leaves all of a change or none, in however many frames.
 */
import { readdir } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import pLimit from "p-limit";
import { type Clip, type Key, keysOf, MANIFEST_NAME } from "../../../core/clip/editing/project.ts";
import { MANIFEST } from "../../../core/formats/clip/stored.ts";
import { InputError } from "../../../core/input-error.ts";
import type { PhotoReference } from "../../../core/project/document.ts";
import { sweepLeftovers, writeAtomically } from "../files/atomic-write.ts";
import {
  digestOf,
  digestOfFile,
  isFile,
  makeFolder,
  readNamedBytes,
  sourceAt,
} from "../files/disk.ts";
import type { Photo } from "../pair.ts";
import { filesMeantBy } from "../photos/photo-paths.ts";
import type { Runs } from "../runs.ts";
import { ClipData } from "./clip-data.ts";
import { maskFolderOf, type writeMaskFiles } from "./mask-folder.ts";

export type WriteMasks = Runs<"writeMaskFiles", typeof writeMaskFiles>;

/** Few enough that a thread is soon free for other work. */
const MASKS_AT_ONCE = 16;

class ChangedElsewhere extends Error {}

export class ClipProject {
  readonly data: ClipData;
  /** Null while the frames are not found. */
  frameFolder: string | null = null;
  private readonly path: string;
  private readonly changes = pLimit(1);
  private readonly maskWrites = pLimit(1);
  /** By frame, the key of the mask that its PNG is known to show. */
  private readonly written: Key[] = [];

  private constructor(
    readonly folder: string,
    public clip: Clip,
    private digest: string | null,
  ) {
    this.data = new ClipData(folder);
    this.path = join(folder, MANIFEST_NAME);
  }

  static async open(folder: string): Promise<ClipProject> {
    const { clip, digest } = await readManifest(join(folder, MANIFEST_NAME));
    const project = new ClipProject(folder, clip, digest);
    await project.findFrames();
    return project;
  }

  /** `prepare` stores what the manifest names. Any manifest that is there is replaced. */
  static async create(
    folder: string,
    prepare: (data: ClipData) => Promise<Clip>,
  ): Promise<ClipProject> {
    const data = new ClipData(folder);
    await makeFolder(data.folder);
    const clip = await prepare(data);
    const project = new ClipProject(folder, clip, await digestOfFile(join(folder, MANIFEST_NAME)));
    await project.write(clip).catch((error: unknown) => {
      throw error instanceof ChangedElsewhere ? startedAnew(folder) : error;
    });
    await project.findFrames();
    return project;
  }

  /**
   * Saves what `change` makes of the clip. If another window or command has saved meanwhile,
   * `change` is given that clip instead, so neither's work is lost.
   */
  update(change: (clip: Clip) => Clip | Promise<Clip>): Promise<void> {
    return this.changes(async () => {
      for (;;) {
        await this.reread();
        const next = await change(this.clip);
        try {
          return next === this.clip ? undefined : await this.write(next);
        } catch (error) {
          if (!(error instanceof ChangedElsewhere)) throw error;
        }
      }
    });
  }

  /** Takes in what others have saved. It settles when every change that was asked for is saved. */
  refresh(): Promise<void> {
    return this.update((clip) => clip);
  }

  referenceTo(index: number): PhotoReference {
    return { ...this.clip.files[index], ...this.clip.size, path: null };
  }

  photoOf(index: number): Photo {
    const { name, orientation = 1, ...file } = this.clip.files[index];
    if (this.frameFolder === null) throw new InputError(this.lostFrames());
    return {
      ...file,
      ...this.clip.size,
      orientation,
      source: sourceAt(join(this.frameFolder, name)),
    };
  }

  /** Unlike a pair's photo, a fitted frame is not taken up by opening it again. */
  async checkUnchanged(index: number): Promise<void> {
    const { name, sha256 } = this.clip.files[index];
    if (this.frameFolder === null || index >= this.clip.frames.length) return;
    const path = join(this.frameFolder, name);
    if ([sha256, null].includes(await digestOfFile(path))) return;
    throw new InputError(`${path} has changed since it was fitted. Put the earlier file back.`);
  }

  lostFrames(): string {
    const { folder, files } = this.clip;
    return `The frames of ${basename(this.folder)}, such as ${files[0].name}, are no longer in ${folder}.`;
  }

  /** Brings `masks/` up to date. Gives the files there that another program saved, which stay. */
  writeMasks(run: WriteMasks, overwrite = false): Promise<string[]> {
    return this.maskWrites(async () => {
      const { frames, files, size } = this.clip;
      const stale = frames.flatMap(({ mask }, index) =>
        this.written[index] === mask ? [] : { index, mask, name: files[index].name },
      );
      const kept: string[] = [];
      while (stale.length > 0) {
        const some = stale.splice(0, MASKS_AT_ONCE);
        const input = { project: this.folder, size, frames: some, overwrite };
        kept.push(...(await run("writeMaskFiles", input)));
        for (const { index, mask } of some) this.written[index] = mask;
      }
      return kept;
    });
  }

  /** Settles when the saves and the masks that were asked for are written. */
  async idle(): Promise<void> {
    await this.changes(() => {});
    await this.maskWrites(() => {});
  }

  /** Removes what nothing names any more. A copy of an earlier manifest may name anything. */
  async sweep(): Promise<void> {
    await Promise.all([this.folder, maskFolderOf(this.folder)].map(sweepLeftovers));
    const names = await readdir(this.folder).catch(() => []);
    if (names.some((name) => name.startsWith(`${MANIFEST_NAME}.`))) return;
    await this.data.sweep(keysOf(this.clip));
  }

  /** They are known by the first or the last, as one may have changed, and may have moved with the project. */
  async findFrames(): Promise<void> {
    const { folder, files } = this.clip;
    this.frameFolder = null;
    for (const { name, sha256 } of [files[0], files[files.length - 1]]) {
      for await (const path of filesMeantBy(this.folder, `${folder || "."}/${name}`)) {
        if ((await digestOfFile(path)) !== sha256) continue;
        this.frameFolder = dirname(path);
        return;
      }
    }
  }

  private async reread(): Promise<void> {
    if (!(await isFile(this.path))) {
      throw new InputError(
        `${this.path} was renamed, moved or deleted. Put it back, or open it where it is now.`,
      );
    }
    if ((await digestOfFile(this.path)) === this.digest) return;
    const { clip, digest } = await readManifest(this.path);
    const { fit, frames, files } = this.clip;
    const isSameFit =
      clip.fit.seed === fit.seed &&
      clip.fit.firstMask === fit.firstMask &&
      clip.files.length === files.length &&
      frames.every(
        (_, index) => clip.frames[index] && clip.files[index].sha256 === files[index].sha256,
      );
    if (!isSameFit) throw startedAnew(this.folder);
    [this.clip, this.digest] = [clip, digest];
  }

  private async write(clip: Clip): Promise<void> {
    const bytes = MANIFEST.encode(clip);
    const guard = async (): Promise<void> => {
      if ((await digestOfFile(this.path)) !== this.digest) throw new ChangedElsewhere();
    };
    await writeAtomically(this.path, bytes, { guard });
    [this.clip, this.digest] = [clip, digestOf(bytes)];
  }
}

function startedAnew(folder: string): InputError {
  return new InputError(`${folder} was fitted anew by another window or command. Open it again.`);
}

async function readManifest(path: string): Promise<{ clip: Clip; digest: string }> {
  const { bytes } = await readNamedBytes(path);
  return { clip: MANIFEST.decode({ name: path, bytes }), digest: digestOf(bytes) };
}
