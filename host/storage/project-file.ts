import { basename, dirname } from "node:path";
import { serialiseProject } from "../../core/formats/project.ts";
import { InputError } from "../../core/input-error.ts";
import { writeAtomically } from "./files/atomic-write.ts";
import { digestOf, digestOfFile } from "./files/digest.ts";
import type { Pair } from "./pairs/pair.ts";
import { placePhotos } from "./photos/place-photos.ts";

export class ConflictError extends InputError {}

/** A file, and what it held when we last read or wrote it. */
export interface FileMark {
  readonly path: string;
  readonly digest: string | null;
}

/** A project on the disk, which is replaced only while it holds what we last read or wrote. */
export class ProjectFile {
  /** `digest` is that of the file as it was read; null if there was no file. */
  constructor(
    readonly path: string,
    private digest: string | null = null,
  ) {}

  get mark(): FileMark {
    return { path: this.path, digest: this.digest };
  }

  async write(pair: Pair, { overwrite = false } = {}): Promise<void> {
    const bytes = serialiseProject(await placePhotos(pair, dirname(this.path)), pair.history);
    await writeAtomically(this.path, bytes, async () => {
      if (overwrite || (await this.isOurs())) return;
      throw new ConflictError(
        `${basename(this.path)} was changed by another window or program. ` +
          "Overwrite it with your version, or save yours under another name.",
      );
    });
    this.digest = digestOf(bytes);
  }

  /** Whether replacing or removing the file would lose nobody else's work. */
  async isOurs(): Promise<boolean> {
    const found = await digestOfFile(this.path);
    return found === null || found === this.digest;
  }
}
