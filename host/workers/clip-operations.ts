import type { ClipOperations } from "../../core/clip/operations.ts";
import type { RunTask } from "./tasks.ts";

/**
 * The steps of a clip as tasks. `threads` is how many of them `run` does at once. A step is too short
 * to be worth cancelling, so a stopped clip leaves the threads warm.
 */
export function clipOperations(run: RunTask, threads: number): ClipOperations {
  return { threads, perform: (request) => run("clipStep", request) };
}
