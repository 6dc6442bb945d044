/** A pair's first fit, whose optical flow goes on after its first labels can be seen and edited. */
import { LateFlow } from "../../core/pipeline/late-flow.ts";
import type { Operations } from "../../core/pipeline/operations.ts";
import { fitLabels } from "../../core/pipeline/pipeline.ts";
import type { Progress } from "../../core/progress.ts";
import type { PairDocument } from "../../core/project/document.ts";
import type { JobControl } from "../api/client.ts";
import { operations } from "../api/operations.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { messageOf, notices } from "../state/notices.svelte.ts";
import { task } from "../state/task.svelte.ts";

export interface FirstFit {
  readonly first: PairDocument;
  /** The whole fit, if more is to come. */
  readonly tracked?: Promise<PairDocument>;
  readonly control: AbortController;
}

/** Returns as soon as there are structures to show. */
export function fitFirst(
  available: Pick<Operations, "fit" | "findMovers">,
  document: PairDocument,
  shown: JobControl,
): Promise<FirstFit> {
  const control = new AbortController();
  shown.signal.addEventListener("abort", () => control.abort());
  return new Promise((resolve, reject) => {
    let isAwaited = true;
    const onProgress = (progress: Progress): void => {
      if (isAwaited) shown.onProgress?.(progress);
    };
    const onFirstLabels = (first: PairDocument): void => {
      isAwaited = first.structures.length === 0;
      if (!isAwaited) resolve({ first, tracked, control });
    };
    const { signal } = control;
    const fit = fitLabels(available, document, { signal, onProgress }, undefined, onFirstLabels);
    const tracked = fit.then((outcome) => outcome.document);
    tracked.then((first) => resolve({ first, control }), reject);
  });
}

/**
 * Puts the tracked fit in place of the first labels, under the steps that were taken since.
 *
 * @param onSettled Called when the labels are final, unless the pair was left before.
 */
export function followFlow(pair: EditedPair, fit: FirstFit, onSettled: () => void): void {
  const { first, tracked, control } = fit;
  if (!tracked) return onSettled();
  const done = tracked
    .then((document) => takeOver(pair, first, document, control))
    .catch((error) => {
      if (control.signal.aborted) return;
      notices.warn(`What moved was not tracked. ${messageOf(error)} Fit again to retry.`);
    })
    .finally(() => {
      pair.tracking = null;
      if (!control.signal.aborted) onSettled();
    });
  pair.tracking = { done, control };
}

async function takeOver(
  pair: EditedPair,
  first: PairDocument,
  tracked: PairDocument,
  { signal }: AbortController,
): Promise<void> {
  // Nothing moved, and the planes stand.
  if (tracked.model === "homography") return;
  const late = new LateFlow(operations, first, tracked);
  for (;;) {
    await task.editsDone();
    signal.throwIfAborted();
    const { document, history } = pair;
    // A later fit has tracked for itself, and a review has accepted the labels as they are.
    if (history.past.some(({ isFit }) => isFit) || document.status === "reviewed") return;
    if (late.conflictsWith(document)) {
      return notices.tell("Something moved, but your planes stay. Moving objects would show it.");
    }
    const rebased = await late.rebase({ document, history }, { signal });
    if (pair.document === document && !task.isEditing) return pair.replace(rebased);
  }
}
