/** Going back and forth through a pair's history. */
import { firstLabelSource, reverted } from "../../core/project/history.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";

export const STARTS = { fit: "the first fit", file: "the imported labels" };

const reverting = (start: keyof typeof STARTS): string => `Revert to ${STARTS[start]}`;

export function canRevertTo(pair: EditedPair, start: keyof typeof STARTS): boolean {
  const last = pair.history.past.at(-1);
  return !!last && last.description !== reverting(start) && firstLabelSource(pair) === start;
}

/** It is a step like any other, so nothing is lost by it. */
export function revertTo(pair: EditedPair, start: keyof typeof STARTS): void {
  task.cancel();
  pair.edit({ description: reverting(start) }, reverted(pair));
  pair.review.startOver();
  const offer = { label: "Undo", accept: () => pair.undo() };
  notices.tell(`Reverted to ${STARTS[start]}.`, offer);
}

/** Undoes or redoes steps until this many are done. */
export function goToStep(pair: EditedPair, done: number): void {
  task.cancel();
  pair.travel(done - pair.history.past.length);
}
