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
  /** Errors travel as text: they would lose their class, and their causes cannot all be posted. */
  | { readonly kind: "refused"; readonly message: string }
  | { readonly kind: "faulted"; readonly message: string; readonly stack?: string };
