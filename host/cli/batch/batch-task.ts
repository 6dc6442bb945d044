import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { FeatureStore } from "../../workers/feature-store.ts";
import { PhotoMatcher } from "../../workers/photo-matcher.ts";
import { checkWasmWhenCalled, optimiseLater } from "../../workers/engine.ts";
import { runHere } from "../../workers/tasks.ts";
import type { BatchItem } from "./batch-item.ts";
import { type BatchPlan, processItem } from "./process-item.ts";
import type { Outcome } from "./summary.ts";

/**
 * Left alone, V8 lets ever more garbage gather between collections as a long run goes on. But a
 * collection also drops optimised code, which takes tenths of a second to get back.
 */
const MS_PER_COLLECTION = 8000;

const threadStore = FeatureStore.usual();
let threadMatcher: PhotoMatcher | undefined;
let collectedAt: number | undefined;
let collectGarbage: (() => void) | undefined;

/** Does all of a pair's work on one thread, so that only its outcome travels. */
export async function processOnThread(input: {
  item: BatchItem;
  plan: BatchPlan;
  /** Worth their memory only if a photo is in several pairs. */
  keepsFeatures: boolean;
  /** Whether they also go to the disk, for later runs. */
  storesFeatures: boolean;
}): Promise<Outcome> {
  if (collectedAt === undefined) {
    checkWasmWhenCalled();
    optimiseLater();
    collectedAt = performance.now();
  }
  const matcher =
    threadMatcher ?? new PhotoMatcher(runHere, input.storesFeatures ? threadStore : undefined);
  if (input.keepsFeatures) threadMatcher = matcher;
  const outcome = await processItem(runHere, input.item, input.plan, matcher);
  if (performance.now() - collectedAt > MS_PER_COLLECTION) {
    setFlagsFromString("--expose-gc");
    (collectGarbage ??= runInNewContext("gc") as () => void)();
    collectedAt = performance.now();
  }
  return outcome;
}
