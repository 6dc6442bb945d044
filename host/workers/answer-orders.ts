import { parentPort } from "node:worker_threads";
import { InputError } from "../../core/input-error.ts";
import type { ReportProgress } from "../../core/progress.ts";
import type { Order, Reply } from "./protocol.ts";

type Perform = (task: string, input: unknown, onProgress: ReportProgress) => Promise<unknown>;

/** The thread's side of a `WorkerPool`. A cancelled task ends at its next report of progress. */
export function answerOrders(perform: Perform): void {
  parentPort?.on("message", async ({ task, input, cancelled }: Order) => {
    try {
      const output = await perform(task, input, (progress) => {
        if (Atomics.load(cancelled, 0) !== 0) throw new Error("Cancelled");
        reply({ kind: "progress", progress });
      });
      reply({ kind: "done", output });
    } catch (thrown) {
      const { message, stack } = thrown instanceof Error ? thrown : new Error(String(thrown));
      reply(
        thrown instanceof InputError
          ? { kind: "refused", message }
          : { kind: "faulted", message, stack },
      );
    }
  });
}

function reply(message: Reply): void {
  parentPort?.postMessage(message);
}
