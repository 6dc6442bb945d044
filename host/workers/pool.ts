import { setMaxListeners } from "node:events";
import { join } from "node:path";
import type { ResourceLimits } from "node:worker_threads";
import { BUILT_FOLDER } from "../built-folder.ts";
import type { COMPOUND_TASKS } from "./compound-tasks.ts";
import type { Runner, RunTask, TaskControl } from "./tasks.ts";
import { Thread } from "./thread.ts";

export function workerScript(builtFolder = BUILT_FOLDER): string {
  return join(builtFolder, "host", "worker.js");
}

/** Runs tasks in order on up to `size` threads. It starts them as needed, and replaces the dead. */
export class WorkerPool {
  private readonly closing = new AbortController();
  private readonly busy = new Set<Thread>();
  private idle: Thread[] = [];
  private readonly waiting = new Set<(thread: Thread) => Promise<void>>();

  constructor(
    private readonly size: number,
    private readonly script = workerScript(),
    private readonly limits?: ResourceLimits,
  ) {
    setMaxListeners(Infinity, this.closing.signal);
  }

  /** Rejects with the signal's reason the moment that it aborts, whatever the thread is doing. */
  readonly run = ((task: string, input: unknown, control: TaskControl = {}) =>
    new Promise<unknown>((resolve, reject) => {
      const signals = control.signal
        ? [this.closing.signal, control.signal]
        : [this.closing.signal];
      for (const signal of signals) signal.throwIfAborted();
      const leave = (): void => {
        this.waiting.delete(start);
        for (const signal of signals) signal.removeEventListener("abort", abort);
      };
      const abort = (event: Event): void => {
        leave();
        reject((event.target as AbortSignal).reason);
      };
      const start = (thread: Thread): Promise<void> =>
        thread.perform(task, input, control).then(resolve, reject).finally(leave);
      for (const signal of signals) signal.addEventListener("abort", abort);
      this.waiting.add(start);
      this.dispatch();
    })) as RunTask & Runner<typeof COMPOUND_TASKS>;

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([...this.busy, ...this.idle].map((thread) => thread.end()));
  }

  private dispatch(): void {
    for (const start of this.waiting) {
      if (this.busy.size >= this.size) return;
      this.waiting.delete(start);
      this.idle = this.idle.filter((thread) => thread.usable);
      // The thread that worked last is the warmest.
      const thread = this.idle.pop() ?? new Thread(this.script, this.limits);
      this.busy.add(thread);
      void start(thread).then(() => {
        this.busy.delete(thread);
        this.idle.push(thread);
        this.dispatch();
      });
    }
  }
}
