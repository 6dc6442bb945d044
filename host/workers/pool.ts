/** Both ends of a pool of worker threads. The threads and their messages are workerpool's. */
import { join } from "node:path";
import type { Worker } from "node:worker_threads";
import pLimit, { type LimitFunction } from "p-limit";
import workerpool from "workerpool";
import { InputError } from "../../core/input-error.ts";
import type { Control, Progress, ReportProgress } from "../../core/progress.ts";
import { BUILT_FOLDER } from "../built-folder.ts";
import type { Runner } from "./tasks.ts";
import type { WorkerTasks } from "./worker.ts";

/**
 * How long a cancelled task may take to stop by itself before its thread is terminated. A thread
 * that survives keeps its libraries and compiled code, which take about a second to get back.
 */
const CANCEL_GRACE_MS = 300;

/** workerpool would wait for ever for a thread that died while idle. */
const CLOSE_TIMEOUT_MS = 2000;

const DIED =
  "The work stopped unexpectedly, perhaps for lack of memory. Nothing was lost. " +
  "Try again, or close other programs first.";

export function workerScript(builtFolder = BUILT_FOLDER): string {
  return join(builtFolder, "host", "worker.js");
}

/** Runs tasks in order on up to `size` threads, which start on demand and are replaced if they die. */
export class WorkerPool {
  private readonly pool: ReturnType<typeof workerpool.pool>;
  /** workerpool's own queue stalls when a thread dies. */
  private readonly queue: LimitFunction;
  private readonly closing = new AbortController();
  private running = 0;

  constructor(size: number, script = workerScript()) {
    this.queue = pLimit(size);
    this.pool = workerpool.pool(script, {
      maxWorkers: size,
      workerType: "thread",
      // Flags of the parent, such as a test runner's or `--input-type`, do not suit the script.
      workerThreadOpts: { execArgv: [] },
      // Threads have nothing to clean up. Zero would mean the default, a second.
      workerTerminateTimeout: 1,
    });
  }

  /** Rejects with the signal's reason as soon as it aborts, whatever the thread is doing. */
  readonly run = ((name: string, input: unknown, control: Control = {}) =>
    new Promise<unknown>((resolve, reject) => {
      const { signal } = control;
      signal?.throwIfAborted();
      const abort = (): void => reject(signal?.reason);
      signal?.addEventListener("abort", abort);
      void this.queue(() => this.execute(name, input, control))
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener("abort", abort));
    })) as Runner<WorkerTasks>;

  /** Terminates the threads. Unfinished tasks reject with an `AbortError`. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.pool.terminate(true, CLOSE_TIMEOUT_MS).catch(() => {});
  }

  private async execute(name: string, input: unknown, control: Control): Promise<unknown> {
    const { signal, onProgress } = control;
    this.closing.signal.throwIfAborted();
    signal?.throwIfAborted();
    // Shared memory, because a busy thread reads no messages.
    const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const task = this.pool.exec("task", [name, input, cancelled], {
      on: (progress: Progress) => signal?.aborted || onProgress?.(progress),
    });
    let deadline: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      Atomics.store(cancelled, 0, 1);
      deadline = setTimeout(() => task.cancel(), CANCEL_GRACE_MS);
    };
    signal?.addEventListener("abort", cancel);
    this.countRunning(1);
    try {
      return await task;
    } catch (error) {
      throw this.closing.signal.reason ?? errorFrom(error as Error);
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener("abort", cancel);
      this.countRunning(-1);
    }
  }

  /** An idle pool must not keep a program from ending, and workerpool has no option for that. */
  private countRunning(change: number): void {
    this.running += change;
    for (const { worker } of this.pool["workers"] as { worker: Worker | null }[]) {
      if (this.running > 0) worker?.ref();
      else worker?.unref();
    }
  }
}

/** An error loses its class between threads. A dead thread's has what killed it as its cause. */
function errorFrom(error: Error): Error {
  if (error.name === "InputError") return new InputError(error.message);
  if (!(error instanceof workerpool.TerminateError)) return error;
  const cause = error.cause as NodeJS.ErrnoException | undefined;
  return cause && cause.code !== "ERR_WORKER_OUT_OF_MEMORY" ? cause : new InputError(DIED);
}

/** The thread's end. A cancelled task stops at its next report of progress. */
export function serveTasks(
  perform: (name: string, input: unknown, onProgress: ReportProgress) => Promise<unknown>,
): void {
  workerpool.worker({
    async task(name: string, input: unknown, cancelled: Int32Array) {
      const isCancelled = (): boolean => Atomics.load(cancelled, 0) !== 0;
      try {
        return await perform(name, input, (progress) => {
          if (isCancelled()) throw new Error("Cancelled");
          workerpool.workerEmit(progress);
        });
      } catch (error) {
        if (isCancelled()) return;
        // Without its cause, which may not be serialisable.
        if (error instanceof InputError) throw new InputError(error.message);
        // A bug may have left a WebAssembly heap in any state, so the thread dies of it, uncaught.
        return new Promise(() =>
          process.nextTick(() => {
            throw error instanceof Error ? error : new Error(String(error));
          }),
        );
      }
    },
  });
}
