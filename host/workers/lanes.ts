import { availableParallelism } from "node:os";
import { setTimeout as pause } from "node:timers/promises";
import { applyFit } from "../../core/project/apply-fit.ts";
import { applyMatches } from "../../core/project/apply-matches.ts";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../core/matching/settings.ts";
import { forBoth, pairOfPhotos } from "../storage/pair.ts";
import { WorkerPool } from "./pool.ts";

/** A user who has opened nothing after this long is still choosing, and the processor is free. */
const CHOOSING_MS = 1500;

/**
 * V8 optimises a function only after many calls, and again after a deoptimisation. From dropping two
 * 854 × 480 photos to their labels, the host takes 1.2 s of processor time: 2.7 s without the
 * rehearsals, and 4.0 s with no warm-up at all.
 */
const REHEARSALS = 3;

/** A clip's steps keep at most four threads busy. */
export const CLIP_THREADS = Math.min(Math.max(availableParallelism(), 2), 4);

/** The window's pools, one for each kind of work, so that none queues behind a slower kind. */
export class Lanes {
  /** Holds opencv.js. Two threads, for the two photos. */
  readonly matching: WorkerPool;
  /** Two threads, so that a new fit need not wait for a cancelled one to end. */
  readonly fitting: WorkerPool;
  /** One thread, which caches its intermediate results for the open pair. */
  readonly masking: WorkerPool;
  /** Opens files and decodes the open pair's photos. */
  readonly files: WorkerPool;
  /** Thumbnails and exports of whole folders. */
  readonly background: WorkerPool;
  /** Fits clips, and carries their corrections. */
  readonly clips: WorkerPool;
  private isWarm = false;
  private readonly choosing = new AbortController();

  constructor(script: string) {
    this.matching = new WorkerPool(2, script);
    this.fitting = new WorkerPool(2, script);
    this.masking = new WorkerPool(1, script);
    this.files = new WorkerPool(2, script);
    this.background = new WorkerPool(1, script);
    this.clips = new WorkerPool(CLIP_THREADS, script);
  }

  /** Warms threads up while the window loads and the user chooses files. Only the first call counts. */
  warmUp(expectsPhotos: boolean): void {
    if (this.isWarm) return;
    this.isWarm = true;
    const lanes = [
      "files",
      ...(expectsPhotos ? (["matching", "matching"] as const) : []),
      "fitting",
    ] as const;
    // Whatever fails here fails again, with a message, when the work is really asked for.
    for (const lane of lanes) this[lane].run("warmUp", lane).catch(() => {});
    if (expectsPhotos) this.rehearseWhileIdle().catch(() => {});
  }

  /** Stops the rehearsals, which would now delay real work. */
  endWarmUp(): void {
    this.choosing.abort();
  }

  private async rehearseWhileIdle(): Promise<void> {
    const { signal } = this.choosing;
    await pause(CHOOSING_MS, null, { signal, ref: false });
    for (let round = 0; round < REHEARSALS; round++) await rehearse(this, signal);
  }

  async close(): Promise<void> {
    this.endWarmUp();
    const { matching, fitting, masking, files, background, clips } = this;
    await Promise.all(
      [matching, fitting, masking, files, background, clips].map((pool) => pool.close()),
    );
  }
}

/**
 * Takes a small synthetic pair from files to masks, on the threads that a real one will use, so that
 * their code is compiled by then. `stop` ends it between steps: a cancel could cost a warm thread.
 */
export async function rehearse(
  lanes: Record<"files" | "matching" | "fitting" | "masking", WorkerPool>,
  stop: AbortSignal,
): Promise<void> {
  const unlessStopped = async <Result>(step: Promise<Result>): Promise<Result> => {
    const result = await step;
    stop.throwIfAborted();
    return result;
  };
  const onBoth = <Result>(
    step: (view: 0 | 1) => Promise<Result>,
  ): Promise<readonly [Result, Result]> => unlessStopped(Promise.all(forBoth(step)));

  const photos = await onBoth((view) => lanes.files.run("drawRehearsalPhoto", view));
  await onBoth((view) => lanes.files.run("renderPicture", { photo: photos[view] }));
  const features = await onBoth((view) =>
    lanes.matching.run("detect", { photo: photos[view], settings, ignored: null }),
  );
  const [matches] = await onBoth(() => lanes.matching.run("match", { features, settings }));
  const document = applyMatches(pairOfPhotos(photos).document, matches, {
    name: "detected",
    options: {},
  });
  const { points, fitSettings } = document;
  const result = await unlessStopped(
    lanes.fitting.run("fit", { points, model: "auto", settings: fitSettings }),
  );
  await lanes.masking.run("maskOutlines", { photos, scene: applyFit(document, result) });
}
