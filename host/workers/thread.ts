import { type ResourceLimits, Worker } from "node:worker_threads";
import { InputError } from "../../core/input-error.ts";
import type { Order, Reply } from "./protocol.ts";
import type { TaskControl } from "./tasks.ts";

/**
 * How long a cancelled task may take to end by itself before its thread is ended. A thread that
 * lives on keeps its libraries and compiled code, which take about a second to get back.
 */
const CANCEL_GRACE_MS = 300;

const DIED =
  "The work stopped unexpectedly, perhaps for lack of memory. Nothing was lost. " +
  "Try again, or close other programs first.";

/** One worker thread, which does one task at a time. */
export class Thread {
  private readonly worker: Worker;
  private onReply: (reply: Reply) => void = () => {};
  /** False once the thread has died, or is in no state to be given more work. */
  usable = true;

  constructor(script: string, resourceLimits?: ResourceLimits) {
    // Flags of the parent, such as a test runner's or `--input-type`, do not suit the script.
    this.worker = new Worker(script, { execArgv: [], resourceLimits });
    const die = (): void => {
      this.usable = false;
      this.onReply({ kind: "refused", message: DIED });
    };
    this.worker.on("message", (reply: Reply) => this.onReply(reply));
    this.worker.on("exit", die).on("error", (error) => {
      console.error(error);
      die();
    });
  }

  /** Settles when the thread is free again, which after a cancel may take a moment. */
  async perform(
    task: string,
    input: unknown,
    { signal, onProgress }: TaskControl,
  ): Promise<unknown> {
    const cancelled = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    let deadline: NodeJS.Timeout | undefined;
    const cancel = (): void => {
      Atomics.store(cancelled, 0, 1);
      deadline = setTimeout(() => void this.end(), CANCEL_GRACE_MS);
    };
    signal?.addEventListener("abort", cancel);
    this.worker.ref();
    try {
      const last = await new Promise<Exclude<Reply, { kind: "progress" }>>((resolve) => {
        this.onReply = (reply) => {
          if (reply.kind !== "progress") resolve(reply);
          else if (!signal?.aborted) onProgress?.(reply.progress);
        };
        this.worker.postMessage({ task, input, cancelled } satisfies Order);
      });
      if (last.kind === "done") return last.output;
      if (last.kind === "refused") throw new InputError(last.message);
      // A fault of ours may have left a WebAssembly heap in any state.
      if (!signal?.aborted) void this.end();
      throw Object.assign(new Error(last.message), { stack: last.stack });
    } finally {
      clearTimeout(deadline);
      signal?.removeEventListener("abort", cancel);
      this.worker.unref();
    }
  }

  async end(): Promise<void> {
    this.usable = false;
    await this.worker.terminate();
  }
}
