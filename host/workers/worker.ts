/** The script of every worker thread. */
import { serveTasks } from "./pool.ts";
import { runnerOf, TASKS } from "./tasks.ts";

const WORKER_TASKS = {
  ...TASKS,
  // These run other tasks on their own thread, so `tasks.ts` cannot import them.
  processBatchItem: async () => (await import("./batch-pair.ts")).processBatchItem,
  warmUp: async () => (await import("./warm-up.ts")).warmUp,
  drawRehearsalPhoto: async () => (await import("./warm-up.ts")).drawRehearsalPhoto,
};

export type WorkerTasks = typeof WORKER_TASKS;

const run = runnerOf(WORKER_TASKS);
serveTasks((name, input, onProgress) =>
  run(name as keyof WorkerTasks, input as never, { onProgress }),
);
