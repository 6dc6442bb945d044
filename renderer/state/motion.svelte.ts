import type { PairDocument } from "../../core/project/document.ts";
import { mayHaveMotion, withoutFocal } from "../../core/motion/calibration.ts";
import { type Motion, motionOf, type SceneMotion } from "../../core/motion/scene.ts";
import { operations } from "../api/operations.ts";

/** Milliseconds without an edit before the host is asked, so that no edit waits for it. */
const PAUSE = 200;

/** How the camera and the structures moved. The host works it out, a moment after each edit. */
export class PairMotion {
  /** The last answer, which stands until the next has come. */
  found = $state.raw<SceneMotion | null>(null);
  /** Why there is none, if the host could not be asked. */
  fault = $state<string | null>(null);
  readonly #document: () => PairDocument;
  #answered: unknown[] = [];

  constructor(document: () => PairDocument) {
    this.#document = document;
  }

  of(label: number): Motion | undefined {
    return motionOf(this.found, label);
  }

  /** The body of an effect, to be run while anything shows the motion. */
  follow(): (() => void) | undefined {
    const document = this.#document();
    const { model, points, labels, structures, photos, focal, principalPoints } = document;
    const fitted = structures.map((structure) => structure.fitted);
    const question = [model, points, labels, photos, focal, principalPoints, ...fitted];
    const isAnswered =
      question.length === this.#answered.length &&
      question.every((it, i) => it === this.#answered[i]);
    if (isAnswered) return undefined;
    if (!mayHaveMotion(document)) {
      [this.#answered, this.found, this.fault] = [question, withoutFocal(), null];
      return undefined;
    }

    const control = new AbortController();
    const timer = setTimeout(async () => {
      const outcome = await operations.motion(document, control).catch((error: Error) => error);
      if (control.signal.aborted) return;
      const hasFailed = outcome instanceof Error;
      this.#answered = hasFailed ? [] : question;
      this.found = hasFailed ? null : outcome;
      this.fault = hasFailed ? outcome.message : null;
    }, PAUSE);
    return () => {
      clearTimeout(timer);
      control.abort();
    };
  }
}
