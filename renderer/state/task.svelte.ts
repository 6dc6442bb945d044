import type { Progress } from "../../core/progress.ts";
import type { JobControl } from "../api/client.ts";
import { notices } from "./notices.svelte.ts";

/** A task of the kind "edit" ends as a step that can be undone. */
type Kind = "edit" | "other";

/** The one piece of slow work that the user is waiting for. */
class Task {
  /** Null while nothing runs. */
  progress = $state.raw<Progress | null>(null);
  #kind = $state<Kind>("other");
  #running: AbortController | null = null;
  #last: Promise<unknown> = Promise.resolve();

  get isEditing(): boolean {
    return this.progress !== null && this.#kind === "edit";
  }

  /** Waits until no edit is under way. */
  async editsDone(): Promise<void> {
    while (this.isEditing) await this.#last;
  }

  /** Cancels what was running. Returns null if this is cancelled too. */
  async run<Result>(
    stage: string,
    work: (control: JobControl) => Promise<Result>,
    kind: Kind = "other",
  ): Promise<Result | null> {
    this.cancel();
    notices.expire("attempt");
    this.#kind = kind;
    const { signal } = (this.#running = new AbortController());
    const onProgress = (progress: Progress | null): void => {
      if (!signal.aborted) this.progress = progress;
    };
    onProgress({ stage, fraction: 0 });
    try {
      const working = work({ signal, onProgress });
      this.#last = Promise.allSettled([working]);
      const result = await working;
      return signal.aborted ? null : result;
    } catch (error) {
      if (signal.aborted) return null;
      throw error;
    } finally {
      onProgress(null);
    }
  }

  cancel(): void {
    if (this.progress) this.#running?.abort();
    this.progress = null;
  }
}

export const task = new Task();

/** An export goes on while the user turns to other work. */
export const exportTask = new Task();
