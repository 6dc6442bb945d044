/** The clips that windows have open: their fits, their edits, and the corrections that are being carried. */
import pLimit from "p-limit";
import type { ClipEdit } from "../../../core/clip/editing/edit.ts";
import {
  type Clip,
  type FrameState,
  readyFronts,
  travel,
} from "../../../core/clip/editing/project.ts";
import { counted } from "../../../core/counting.ts";
import type { Control } from "../../../core/progress.ts";
import { ClipProject } from "../../storage/clips/clip-project.ts";
import { editClip } from "../../storage/clips/edit-clip.ts";
import { clipOperations } from "../../workers/clip-operations.ts";
import { carryNewest, type ClipWork, fitProject } from "../../workers/clip-work.ts";
import { CLIP_THREADS, type Lanes } from "../../workers/lanes.ts";
import type { ClipNews } from "../contract.ts";
import type { OpenPairs } from "./open-pairs.ts";

export class OpenClip {
  private readonly fits = pLimit(1);
  private readonly carries = pLimit(1);
  /** Ends the carrying that is under way, which then starts again from its fronts. */
  private interruption = new AbortController();
  private warning: string | null = null;
  /** By the clock, so that a page that outlives its server is told of every frame again. */
  private revision = Date.now();
  private readonly known: { frame: FrameState; since: number }[] = [];

  constructor(
    readonly project: ClipProject,
    private readonly lanes: Lanes,
  ) {}

  /** What has changed since the news of this revision. */
  news(since: number): ClipNews {
    const { clip } = this.project;
    const revision = ++this.revision;
    const frames: Record<number, FrameState> = {};
    clip.frames.forEach((frame, index) => {
      if (this.known[index]?.frame !== frame) this.known[index] = { frame, since: revision };
      if (this.known[index].since > since) frames[index] = frame;
    });
    const [past, future] = [clip.past, clip.future].map((steps) =>
      steps.map(({ description, index }) => ({ description, index })),
    );
    const canCarry = readyFronts(clip).length > 0;
    return { revision, frames, things: clip.things, canCarry, past, future, warning: this.warning };
  }

  edit(edit: ClipEdit): Promise<void> {
    const change = (clip: Clip): Promise<Clip> => editClip(this.project.data, clip, edit);
    const movesMasks = edit.patches ?? edit.merged ?? edit.isReviewed !== undefined;
    return this.change(change, !!movesMasks);
  }

  travel(steps: number): Promise<void> {
    return this.change((clip) => travel(clip, steps));
  }

  /** The frames that the corrections have reached keep them. */
  stopCarrying(): Promise<void> {
    return this.change((clip) => ({ ...clip, fronts: [] }));
  }

  fit(control: Control): Promise<void> {
    return this.fits(() => fitProject(this.project, this.work(control)));
  }

  carry({ signal, onProgress }: Control): Promise<void> {
    return this.carries(async () => {
      for (;;) {
        const interrupted = (this.interruption = new AbortController()).signal;
        await this.project.refresh();
        if (interrupted.aborted) continue;
        if (readyFronts(this.project.clip).length === 0) return;
        const either = AbortSignal.any([interrupted, ...(signal ? [signal] : [])]);
        try {
          await carryNewest(this.project, this.work({ signal: either, onProgress }));
        } catch (error) {
          if (signal?.aborted || !interrupted.aborted) throw error;
        }
      }
    });
  }

  /** Settles when nothing is being written, provided that its jobs have been cancelled. */
  async idle(): Promise<void> {
    await Promise.all([this.fits, this.carries].map((queue) => queue(() => {})));
    await this.project.idle();
  }

  /** In the background: the next news tells of any trouble. */
  writeMasks(): void {
    this.project.writeMasks(this.lanes.background.run).then(
      (kept) => {
        if (kept.length === 0) return;
        this.warning = `Another program saved ${counted(kept.length, "mask")}, such as ${kept[0]}. Pairfit neither reads nor replaces such files.`;
      },
      (error: Error) => (this.warning = error.message),
    );
  }

  private async change(
    change: (clip: Clip) => Clip | Promise<Clip>,
    interrupts = true,
  ): Promise<void> {
    if (interrupts) this.interruption.abort();
    await this.project.update(change);
    this.writeMasks();
  }

  private work(control: Control): ClipWork {
    const { clips, files } = this.lanes;
    const operations = clipOperations(clips.run, CLIP_THREADS);
    return { ...control, operations, run: files.run, onSaved: () => this.writeMasks() };
  }
}

/** By the project's folder, so that two windows share one. */
export class OpenClips {
  private readonly clips = new Map<string, OpenClip>();
  private readonly turn = pLimit(1);

  constructor(
    private readonly lanes: Lanes,
    private readonly pairs: OpenPairs,
  ) {}

  /** `afresh` reads it again if it can no longer follow the disk, as after a fit with another seed. */
  at(folder: string, afresh = false): Promise<OpenClip> {
    return this.turn(async () => {
      const known = this.clips.get(folder);
      const follows = async (): Promise<boolean | undefined> =>
        known?.project.refresh().then(
          () => true,
          () => false,
        );
      if (known && (!afresh || (await follows()))) return known;
      const clip = new OpenClip(await ClipProject.open(folder), this.lanes);
      this.clips.set(folder, clip);
      this.showFrames(clip.project);
      return clip;
    });
  }

  /** Lets the page fetch them as photos. */
  showFrames(project: ClipProject): void {
    if (project.frameFolder === null) return;
    project.clip.files.forEach((_, index) => this.pairs.addPhoto(project.photoOf(index)));
  }

  async forget(folder: string): Promise<void> {
    await this.clips.get(folder)?.project.idle();
    this.clips.delete(folder);
  }

  async saved(): Promise<void> {
    await Promise.all([...this.clips.values()].map(({ project }) => project.idle()));
  }
}
