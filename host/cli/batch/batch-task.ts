import { FeatureStore } from "../../workers/feature-store.ts";
import { PhotoMatcher } from "../../workers/photo-matcher.ts";
import { checkWasmWhenCalled, optimiseLater } from "../../workers/v8-flags.ts";
import { runHere } from "../../workers/tasks.ts";
import type { BatchItem } from "./batch-item.ts";
import { type BatchPlan, processItem } from "./process-item.ts";
import type { Outcome } from "./summary.ts";

const threadStore = FeatureStore.usual();
let threadMatcher: PhotoMatcher | undefined;
let hasSetFlags = false;

/** Does all of a pair's work on one thread, so that only its outcome travels. */
export async function processOnThread(input: {
  item: BatchItem;
  plan: BatchPlan;
  /** Worth their memory only if a photo is in several pairs. */
  keepsFeatures: boolean;
  /** Whether they also go to the disk, for later runs. */
  storesFeatures: boolean;
}): Promise<Outcome> {
  if (!hasSetFlags) {
    checkWasmWhenCalled();
    optimiseLater();
    hasSetFlags = true;
  }
  const matcher =
    threadMatcher ?? new PhotoMatcher(runHere, input.storesFeatures ? threadStore : undefined);
  if (input.keepsFeatures) threadMatcher = matcher;
  return processItem(runHere, input.item, input.plan, matcher);
}
