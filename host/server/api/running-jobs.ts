import { LRUCache } from "lru-cache";
import { encodeWire } from "../../../core/wire.ts";
import type { TaskControl } from "../../workers/tasks.ts";
import type { JobEvent } from "./contract.ts";
import { describeFailure } from "./failure.ts";

/** A cancel can overtake its job, whose request is larger. This many such cancels are remembered. */
const EARLY_CANCELS_KEPT = 100;

export class RunningJobs {
  private readonly running = new Map<string, AbortController>();
  private readonly cancelledEarly = new LRUCache<string, AbortController>({
    max: EARLY_CANCELS_KEPT,
  });

  cancel(job: string): void {
    const controller = this.running.get(job) ?? new AbortController();
    controller.abort();
    if (!this.running.has(job)) this.cancelledEarly.set(job, controller);
  }

  /** Starts the work, and gives its events, one a line. It is cancelled if the reader leaves. */
  start(job: string, work: (control: TaskControl) => Promise<unknown>): ReadableStream<Uint8Array> {
    const controller = this.cancelledEarly.get(job) ?? new AbortController();
    const { signal } = controller;
    this.running.set(job, controller);
    let isOpen = true;

    return new ReadableStream({
      start: async (stream) => {
        const send = (event: JobEvent<unknown>): void => {
          if (isOpen) stream.enqueue(new TextEncoder().encode(`${encodeWire(event)}\n`));
        };
        try {
          signal.throwIfAborted();
          const output = await work({
            signal,
            onProgress: (step) => send({ kind: "progress", ...step }),
          });
          send({ kind: "done", output });
        } catch (error) {
          send(
            signal.aborted
              ? { kind: "cancelled" }
              : { kind: "failed", message: describeFailure(error).message },
          );
          // The other photo may still be in the works.
          controller.abort();
        }
        this.running.delete(job);
        if (isOpen) stream.close();
        isOpen = false;
      },
      cancel: () => {
        isOpen = false;
        controller.abort();
      },
    });
  }
}
