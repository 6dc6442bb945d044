import { setTimeout as pause } from "node:timers/promises";
import { WorkerPool } from "./pool.ts";

/** A user who has opened nothing after this long is still choosing, and the processor is free. */
const CHOOSING_MS = 1500;

/** V8 optimises a function only after many calls, and again after the first surprises. */
const REHEARSALS = 3;

/** The app's threads, kept apart so that no kind of work ever queues behind a slower kind. */
export class Lanes {
  /** Holds opencv.js. Two threads, for the two photos. */
  readonly matching: WorkerPool;
  /** Two threads, so that a new fit need not wait for a cancelled one to end. */
  readonly fitting: WorkerPool;
  /** One thread, which remembers what it worked out for the photos on show. */
  readonly masking: WorkerPool;
  /** Opens files and decodes the photos on show. */
  readonly files: WorkerPool;
  /** Thumbnails and exports of whole folders. */
  readonly background: WorkerPool;
  private isWarm = false;
  private readonly choosing = new AbortController();

  constructor(script: string) {
    this.matching = new WorkerPool(2, script);
    this.fitting = new WorkerPool(2, script);
    this.masking = new WorkerPool(1, script);
    this.files = new WorkerPool(2, script);
    this.background = new WorkerPool(1, script);
  }

  /** Gets threads ready while the window loads and the user chooses files. Only the first call counts. */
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
    if (expectsPhotos) this.rehearse().catch(() => {});
  }

  /** There is real work now, which no further warming may hold up. */
  endWarmUp(): void {
    this.choosing.abort();
  }

  private async rehearse(): Promise<void> {
    const { signal } = this.choosing;
    await pause(CHOOSING_MS, null, { signal, ref: false });
    const { rehearse } = await import("./rehearsal.ts");
    for (let round = 0; round < REHEARSALS; round++) await rehearse(this, signal);
  }

  async close(): Promise<void> {
    this.endWarmUp();
    const { matching, fitting, masking, files, background } = this;
    await Promise.all([matching, fitting, masking, files, background].map((pool) => pool.close()));
  }
}
