import { applyFit } from "../../core/project/apply-fit.ts";
import { applyMatches } from "../../core/project/apply-matches.ts";
import { DEFAULT_MATCH_SETTINGS as settings } from "../../core/matching/settings.ts";
import { forBoth, pairOfPhotos } from "../storage/pair.ts";
import type { WorkerPool } from "./pool.ts";

/**
 * Takes a small drawn pair from files to masks, on the threads that a real one will use, so that
 * their code is compiled by then. `stop` ends it between steps: a cancel could cost a warm thread.
 */
export async function rehearse(
  lanes: Record<"files" | "matching" | "fitting" | "masking", WorkerPool>,
  stop: AbortSignal,
): Promise<void> {
  const inTurn = async <Result>(step: Promise<Result>): Promise<Result> => {
    const result = await step;
    stop.throwIfAborted();
    return result;
  };
  const onBoth = <Result>(
    step: (view: 0 | 1) => Promise<Result>,
  ): Promise<readonly [Result, Result]> => inTurn(Promise.all(forBoth(step)));

  const photos = await onBoth((view) => lanes.files.run("drawRehearsalPhoto", view));
  await onBoth((view) => lanes.files.run("renderPicture", { photo: photos[view] }));
  const features = await onBoth((view) =>
    lanes.matching.run("detect", { photo: photos[view], settings, ignored: null }),
  );
  const [matches] = await onBoth(() => lanes.matching.run("match", { features, settings }));
  const document = applyMatches(pairOfPhotos(photos).document, matches, {
    name: "detected",
    options: {},
  });
  const { points, fitSettings } = document;
  const result = await inTurn(
    lanes.fitting.run("fit", { points, model: "auto", settings: fitSettings }),
  );
  await lanes.masking.run("maskOutlines", { photos, scene: applyFit(document, result) });
}
