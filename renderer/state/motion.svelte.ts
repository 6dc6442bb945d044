import { untrack } from "svelte";
import type { PairDocument } from "../../core/project/document.ts";
import { mayHaveMotion, withoutCamera } from "../../core/motion/calibration.ts";
import { type Motion, motionOf, type SceneMotion } from "../../core/motion/scene.ts";
import { connection } from "../api/connection.svelte.ts";
import { operations } from "../api/operations.ts";
import { messageOf } from "./notices.svelte.ts";

/** So that no edit waits for the host. */
const DEBOUNCE_MS = 200;

/** How the camera and the structures moved. The host estimates it shortly after each edit. */
export class PairMotion {
  /** The last answer, which stands until the next has come. */
  found = $state.raw<SceneMotion | null>(null);
  /** Why there is none, if the host could not be asked. */
  fault = $state<string | null>(null);
  readonly #document: () => PairDocument;
  #answered = $state.raw<unknown[]>([]);

  constructor(document: () => PairDocument) {
    this.#document = document;
  }

  of(label: number): Motion | undefined {
    return motionOf(this.found, label);
  }

  /** Whether `found` is for the document as it is now. */
  get isCurrent(): boolean {
    return areSame(inputsOf(this.#document()), this.#answered);
  }

  /** The body of an effect, to be run while anything shows the motion. */
  follow(): (() => void) | undefined {
    const document = this.#document();
    const inputs = inputsOf(document);
    if (
      areSame(
        inputs,
        untrack(() => this.#answered),
      )
    )
      return undefined;
    if (!mayHaveMotion(document)) {
      [this.#answered, this.found, this.fault] = [inputs, withoutCamera(), null];
      return undefined;
    }

    // A request that failed is made again when the server is back.
    void connection.reconnections;
    const control = new AbortController();
    const timer = setTimeout(async () => {
      const outcome = await operations.motion(document, control).catch((error: Error) => error);
      if (control.signal.aborted) return;
      const hasFailed = outcome instanceof Error;
      this.#answered = hasFailed ? [] : inputs;
      this.found = hasFailed ? null : outcome;
      this.fault = hasFailed ? messageOf(outcome) : null;
    }, DEBOUNCE_MS);
    return () => {
      clearTimeout(timer);
      control.abort();
    };
  }
}

function inputsOf(document: PairDocument): unknown[] {
  const { model, points, labels, structures, photos, focal, principalPoints } = document;
  const fitted = structures.flatMap((it) => [it.fitted, it.background, it.rigid, it.kindLocked]);
  return [model, points, labels, photos, focal, principalPoints, ...fitted];
}

function areSame(a: unknown[], b: unknown[]): boolean {
  return a.length === b.length && a.every((it, at) => it === b[at]);
}
