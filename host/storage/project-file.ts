import { basename, dirname, join } from "node:path";
import { serialiseProject } from "../../core/formats/project/project-file.ts";
import { InputError } from "../../core/input-error.ts";
import { writeAtomically } from "./files/atomic-write.ts";
import { digestOf, digestOfFile } from "./files/disk.ts";
import { type Backup, writeFiles } from "./overwrite.ts";
import type { Pair } from "./pair.ts";
import { placePhotos } from "./photos/place-photos.ts";

/** The file is no longer as we left it. */
export class ConflictError extends InputError {
  constructor(
    readonly kind: "conflict" | "moved",
    name: string,
  ) {
    super(
      kind === "moved"
        ? `${name} was renamed, moved or deleted. Save your work under its new name, or create it again.`
        : `${name} was changed by another window or program. ` +
            "Overwrite it with your version, or save yours under another name.",
    );
  }
}

/** A file, and what it held when we last read or wrote it. */
export interface FileMark {
  readonly path: string;
  readonly digest: string | null;
}

/** An open project on the disk, which a save replaces only while it holds what we last read or wrote. */
export class ProjectFile {
  /** `digest` is that of the file as it was read; null if there was no file. */
  constructor(
    readonly path: string,
    private digest: string | null = null,
  ) {}

  get mark(): FileMark {
    return { path: this.path, digest: this.digest };
  }

  /** With `overwrite` it replaces what others wrote, by the rule of overwrite.ts. */
  async write(pair: Pair, { overwrite = false } = {}): Promise<Backup | undefined> {
    const folder = dirname(this.path);
    // A project must be able to find its photos, so those that have no file get one.
    const { document, copies } = await placePhotos(pair, folder, ({ source }) => !source.path);
    const bytes = serialiseProject(document, pair.history);
    const photos = copies.map(({ name, bytes }) => ({ path: join(folder, name), bytes }));
    let backup: Backup | undefined;
    if (overwrite && !(await this.isUnchanged())) {
      const files = [{ path: this.path, bytes }, ...photos];
      [backup] = await writeFiles(files, { inputs: [], overwrite });
    } else {
      const guard = (): Promise<void> => this.checkUnchanged();
      if (photos.length > 0) await guard().then(() => writeFiles(photos, { inputs: [] }));
      await writeAtomically(this.path, bytes, { guard });
    }
    this.digest = digestOf(bytes);
    return backup;
  }

  async isUnchanged(): Promise<boolean> {
    return (await digestOfFile(this.path)) === this.digest;
  }

  private async checkUnchanged(): Promise<void> {
    const found = await digestOfFile(this.path);
    if (found === this.digest) return;
    throw new ConflictError(found === null ? "moved" : "conflict", basename(this.path));
  }
}
