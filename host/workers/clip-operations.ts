import type { ClipOperations } from "../../core/clip/operations.ts";
import type { RunTask } from "./tasks.ts";

/** The steps of a clip as tasks. `threads` is how many of them `run` does at once. */
export function clipOperations(_run: RunTask, threads: number): ClipOperations {
  return { threads };
}
