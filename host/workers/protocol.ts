/** The messages between a pool and its threads. A thread has one order at a time. */
import type { Progress } from "../../core/progress.ts";

export interface Order {
  readonly task: string;
  readonly input: unknown;
  /** Shared memory, which a busy thread can read: not 0 once the order is cancelled. */
  readonly cancelled: Int32Array;
}

export type Reply =
  | { readonly kind: "progress"; readonly progress: Progress }
  | { readonly kind: "done"; readonly output: unknown }
  /** An error loses its class on the way between threads. */
  | { readonly kind: "failed"; readonly error: Error; readonly isInputError: boolean };
