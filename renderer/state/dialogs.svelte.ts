import type { Component } from "svelte";

/** The prop by which a dialog ends: with its answer, or with null if the user backs out. */
export interface Asking<Answer> {
  answer: (answer: Answer | null) => void;
}

interface OpenDialog {
  readonly Content: Component<Record<string, unknown>>;
  readonly props: Record<string, unknown> & Asking<never>;
}

type AnswerOf<Props> = Props extends Asking<infer Answer> ? Answer : never;

/** The modal dialogs that are open, the topmost last. */
class Dialogs {
  open = $state.raw<readonly OpenDialog[]>([]);

  ask<Props extends Asking<AnswerOf<Props>>>(
    Content: Component<Props>,
    props: Omit<Props, "answer">,
  ): Promise<AnswerOf<Props> | null> {
    return new Promise((resolve) => {
      const answer = (given: AnswerOf<Props> | null): void => {
        this.open = this.open.filter((other) => other !== dialog);
        resolve(given);
      };
      const dialog = { Content, props: { ...props, answer } } as unknown as OpenDialog;
      this.open = [...this.open, dialog];
    });
  }

  dismissAll(): void {
    for (const { props } of this.open) props.answer(null);
  }
}

export const dialogs = new Dialogs();
