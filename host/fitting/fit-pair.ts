import { applyFit, pinnedLabels } from "../../core/document/apply-fit.ts";
import { applyMatches } from "../../core/document/apply-matches.ts";
import { FRESH_HISTORY } from "../../core/document/history.ts";
import { modelToFit } from "../../core/document/model-request.ts";
import type { MatchSettings } from "../../core/features/settings.ts";
import type { FitResult } from "../../core/hf/result.ts";
import type { FitSettings } from "../../core/hf/settings.ts";
import { PhotoMatcher } from "../matching/photo-matcher.ts";
import type { LoadedPair } from "../pairs/pair.ts";
import { type RunTask, stepOf, type TaskControl } from "../workers/tasks.ts";

export interface MatchedPair {
  readonly pair: LoadedPair;
  /** 0 if the matches came from a file. */
  readonly matchMs: number;
  /** Whether simulated tilts gave some of the matches. */
  readonly tilted: boolean;
}

export interface FittedPair extends MatchedPair {
  readonly result: FitResult;
  readonly fitMs: number;
}

/** About how much of the way from photos to labels is matching. */
const MATCHING_SHARE = 0.9;

/** Matches a pair that is still just two photos. Any other comes back as it is. */
export async function matchPair(
  run: RunTask,
  pair: LoadedPair,
  settings: MatchSettings,
  control: TaskControl,
): Promise<MatchedPair> {
  const [first, second] = pair.photos;
  if (pair.document.points.count > 0 || !first || !second)
    return { pair, matchMs: 0, tilted: false };
  const { matchMs, tilted, ...matches } = await new PhotoMatcher(run).match(
    { photos: [first, second], settings, ignored: pair.document.ignored },
    control,
  );
  const document = applyMatches(pair.document, matches, settings);
  return { pair: { ...pair, document, history: FRESH_HISTORY }, matchMs, tilted };
}

/** From photos or matches to labels. The pair's own labels, locked or not, have no say in it. */
export async function fitPair(
  run: RunTask,
  loaded: LoadedPair,
  settings: { match: MatchSettings; fit: FitSettings },
  control: TaskControl = {},
): Promise<FittedPair> {
  const { pair, matchMs, tilted } = await matchPair(
    run,
    loaded,
    settings.match,
    stepOf(control, 0, MATCHING_SHARE),
  );
  const { points } = pair.document;
  const model = modelToFit(pair.document);
  const fitting = stepOf(control, pair === loaded ? 0 : MATCHING_SHARE, 1);
  const none = new Uint8Array(points.count);
  const unlocked = { ...pair.document, locked: none, confirmed: none };
  const input = { points, model, settings: settings.fit, pinned: pinnedLabels(unlocked) };
  const { fitMs, ...result } = await run("fit", input, fitting);
  const document = applyFit(unlocked, result);
  return { pair: { ...pair, document, history: FRESH_HISTORY }, result, matchMs, tilted, fitMs };
}
