import { applyFit, locksOf } from "../../../core/project/apply-fit.ts";
import { applyMatches } from "../../../core/project/apply-matches.ts";
import { FRESH_HISTORY } from "../../../core/project/history.ts";
import { modelToFit } from "../../../core/project/model-request.ts";
import type { MatchSettings } from "../../../core/matching/settings.ts";
import type { FitResult } from "../../../core/hf/result.ts";
import type { FitSettings } from "../../../core/hf/settings.ts";
import { PhotoMatcher } from "../matching/photo-matcher.ts";
import type { LoadedPair } from "../../storage/pairs/pair.ts";
import { type RunTask, stepOf, type TaskControl } from "../tasks.ts";
import { searchOf, withMoreMatches } from "./find-more.ts";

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
  /** How many of the last rows the models guided to, if that was asked for. */
  readonly foundMore?: number;
}

export interface PairSettings {
  readonly match: MatchSettings;
  readonly fit: FitSettings;
  /** Whether to find more matches for all structures after the fit. */
  readonly findMore?: boolean;
}

/** About how much of the way from photos to labels is matching, and of the rest finding more. */
const [MATCHING_SHARE, FINDING_SHARE] = [0.9, 0.5];

/** Matches a pair that is still just two photos. Any other comes back as it is. */
export async function matchPair(
  run: RunTask,
  pair: LoadedPair,
  settings: MatchSettings,
  control: TaskControl,
  matcher = new PhotoMatcher(run),
): Promise<MatchedPair> {
  const [first, second] = pair.photos;
  if (pair.document.points.count > 0 || !first || !second) {
    return { pair, matchMs: 0, tilted: false };
  }
  const { matchMs, tilted, ...matches } = await matcher.match(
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
  settings: PairSettings,
  control: TaskControl = {},
  matcher = new PhotoMatcher(run),
): Promise<FittedPair> {
  const search = settings.findMore && searchOf(loaded, settings.match);
  const { pair, matchMs, tilted } = await matchPair(
    run,
    loaded,
    settings.match,
    stepOf(control, 0, MATCHING_SHARE),
    matcher,
  );
  const { points } = pair.document;
  const model = modelToFit(pair.document);
  const rest = stepOf(control, pair === loaded ? 0 : MATCHING_SHARE, 1);
  const fitting = search ? stepOf(rest, 0, 1 - FINDING_SHARE) : rest;
  const none = new Uint8Array(points.count);
  const unlocked = { ...pair.document, locked: none, confirmed: none };
  const input = { points, model, settings: settings.fit, locks: locksOf(unlocked) };
  const { fitMs, ...result } = await run("fit", input, fitting);
  const document = applyFit(unlocked, result);
  const fitted = {
    pair: { ...pair, document, history: FRESH_HISTORY },
    result,
    matchMs,
    tilted,
    fitMs,
  };
  if (!search) return fitted;

  const start = performance.now();
  const finding = stepOf(rest, 1 - FINDING_SHARE, 1);
  const more = await withMoreMatches(matcher, search, { document, result }, finding);
  return {
    ...fitted,
    pair: { ...fitted.pair, document: more.document },
    result: more.result,
    matchMs: matchMs + performance.now() - start,
    foundMore: more.document.points.count - points.count,
  };
}
