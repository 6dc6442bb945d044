import { type FrameState, isFitted } from "../../../core/clip/editing/project.ts";
import type { Progress } from "../../../core/progress.ts";
import type { ClipMove, ClipNews, OpenedClip, SaveState } from "../../../host/server/contract.ts";
import { call, runJob } from "../../api/client.ts";
import { Autosave } from "../autosave.svelte.ts";
import { messageOf, notices } from "../notices.svelte.ts";
import { task } from "../task.svelte.ts";

/** How often the window asks what a running job has saved. */
const POLL_MS = 200;

/** A job on the clip that runs while the user works. */
class ClipJob {
  /** Null while it does not run. */
  progress = $state.raw<Progress | null>(null);
  /** The user stopped it, or it failed, so it does not start again by itself. */
  isHeld = $state(false);
  #control = new AbortController();

  constructor(
    private readonly name: "fitClip" | "carryClip",
    private readonly stage: string,
  ) {}

  async run(clip: string, refresh: () => Promise<void>): Promise<void> {
    const { signal } = (this.#control = new AbortController());
    const onProgress = ({ fraction }: Progress): void =>
      void (this.progress = { stage: this.stage, fraction });
    onProgress({ stage: this.stage, fraction: 0 });
    const timer = setInterval(() => void refresh().catch(() => {}), POLL_MS);
    try {
      await runJob(this.name, { clip }, { signal, onProgress });
    } catch (error) {
      this.isHeld ||= !signal.aborted;
      if (!signal.aborted) notices.warnOfFile(`${this.stage} stopped. ${messageOf(error)}`);
    }
    clearInterval(timer);
    await refresh().catch(() => (this.isHeld = true));
    this.progress = null;
  }

  abort(): void {
    this.#control.abort();
  }
}

/** The host's side of a clip, as the window knows it. It saves each move, and runs the clip's jobs. */
export class ClipLink extends Autosave {
  id: string;
  news: ClipNews;
  /** Those that are fitted. */
  frames: readonly FrameState[];
  readonly fitting = new ClipJob("fitClip", "Fitting");
  readonly carrying = new ClipJob("carryClip", "Carrying the correction");
  readonly #files: OpenedClip["files"];
  readonly #unsent: ClipMove[] = [];
  #home: SaveState;
  #isMoving = $state(false);

  constructor({ id, pair, news, files }: OpenedClip) {
    super(pair, () => pair);
    this.id = id;
    this.news = $state.raw(news);
    this.frames = $state.raw(Object.values(news.frames));
    this.#files = files;
    this.#home = pair.saveState;
  }

  get isFitted(): boolean {
    return isFitted({ frames: this.frames, files: this.#files });
  }

  send(move: ClipMove): void {
    this.#unsent.push(move);
    this.carrying.isHeld = move.kind === "stop";
    this.save();
  }

  /** A move that fails stays first in line, for the next try. */
  override save(): void {
    void this.enqueue(async () => {
      for (; this.#unsent.length > 0; this.#unsent.shift()) await this.#ask(this.#unsent[0]);
      return this.#home;
    });
  }

  /** Moves that are made meanwhile wait, and go to the new project. */
  override async saveAs(target: string): Promise<void> {
    let saving: Promise<unknown> = Promise.resolve();
    this.#isMoving = true;
    this.stopJobs();
    await this.enqueue(async () => {
      saving = task.run("Saving", async (control) => {
        const file = await runJob("saveClipAs", { clip: this.id, target }, control);
        [this.id, this.#home] = [file.id, { kind: "saved", file }];
      });
      await saving.catch(() => {});
      return this.#home;
    });
    this.#isMoving = false;
    this.save();
    await saving;
  }

  /** The frames that it has reached keep the correction. */
  stopCarrying(): void {
    this.carrying.abort();
    this.send({ kind: "stop" });
  }

  pauseFit(): void {
    this.fitting.isHeld = true;
    this.fitting.abort();
  }

  /** The body of an effect: starts whichever job has work to do. */
  keepWorking(): void {
    const work = [
      [this.fitting, !this.isFitted],
      [this.carrying, this.news.canCarry && !this.isBusy],
    ] as const;
    for (const [job, isNeeded] of work) {
      if (isNeeded && !job.progress && !job.isHeld && !this.#isMoving)
        void job.run(this.id, () => this.#ask());
    }
  }

  /** They go on from where they were at the next `keepWorking`. */
  stopJobs(): void {
    this.fitting.abort();
    this.carrying.abort();
  }

  async #ask(move?: ClipMove): Promise<void> {
    const news = await call("clipNews", { clip: this.id, since: this.news.revision, move });
    if (news.revision <= this.news.revision) return;
    if (news.warning && news.warning !== this.news.warning) notices.warnOfFile(news.warning);
    if (Object.keys(news.frames).length > 0)
      this.frames = Object.assign([...this.frames], news.frames);
    this.news = news;
  }
}
