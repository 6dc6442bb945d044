import { InputError } from "../../core/input-error.ts";
import type { Pair } from "./pair.ts";
import type { Backup } from "./overwrite.ts";
import type { Drafts } from "./drafts.ts";
import { ConflictError, type FileMark, ProjectFile } from "./project-file.ts";

export type Stored =
  | { readonly kind: "draft" }
  | { readonly kind: "saved"; readonly path: string; readonly backup?: Backup }
  | { readonly kind: "failed" | "conflict" | "moved"; readonly message: string };

/** Where the work on one open pair is kept: in its project, or failing that in a draft. */
export class PairStore {
  private project: ProjectFile | null;
  private draft: ProjectFile | null;

  constructor(
    private readonly drafts: Drafts,
    private readonly title: string,
    files: { project?: ProjectFile; draft?: ProjectFile },
  ) {
    this.project = files.project ?? null;
    this.draft = files.draft ?? null;
  }

  /** Null while no draft holds the work. */
  get draftPath(): string | null {
    return this.draft?.path ?? null;
  }

  /** Null while the work has no project of its own. */
  get projectPath(): string | null {
    return this.project?.path ?? null;
  }

  /** Whether another program has changed or removed the project since it was read or written. */
  async isOutdated(): Promise<boolean> {
    return this.project !== null && !(await this.project.isUnchanged());
  }

  get marks(): { project?: FileMark; draft?: FileMark } {
    return { project: this.project?.mark, draft: this.draft?.mark };
  }

  async save(pair: Pair, overwrite = false): Promise<Stored> {
    if (this.project) return this.saveTo(this.project, pair, overwrite);
    const fault = await faultOf(this.keepDraft(pair));
    return fault ? { kind: "failed", message: fault.message } : { kind: "draft" };
  }

  /** If this succeeds, later saves go to `path` too. */
  saveAs(path: string, pair: Pair, overwrite: boolean): Promise<Stored> {
    const project = overwrite && this.project?.path === path ? this.project : new ProjectFile(path);
    return this.saveTo(project, pair, overwrite);
  }

  private async saveTo(project: ProjectFile, pair: Pair, overwrite: boolean): Promise<Stored> {
    const written = project.write(pair, { overwrite });
    const fault = await faultOf(written);
    if (fault) {
      const isSafe = !(await faultOf(this.keepDraft(pair)));
      return {
        kind: fault instanceof ConflictError ? fault.kind : "failed",
        message: fault.message + (isSafe ? " Until then your work is kept as a draft." : ""),
      };
    }
    this.project = project;
    await faultOf(this.drafts.disown(project.path).then(() => this.dropDraft()));
    return { kind: "saved", path: project.path, backup: await written };
  }

  private async keepDraft(pair: Pair): Promise<void> {
    this.draft = await this.drafts.store(pair, this.title, this.draft);
  }

  private async dropDraft(): Promise<void> {
    if (this.draft && (await this.draft.isUnchanged())) await this.drafts.discard(this.draft.path);
    this.draft = null;
  }
}

async function faultOf(work: Promise<unknown>): Promise<InputError | null> {
  try {
    await work;
    return null;
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
