import { applyFit } from "../../../core/project/apply-fit.ts";
import type { PairDocument } from "../../../core/project/document.ts";
import { addFound } from "../../../core/project/match-edits.ts";
import { labelSizes } from "../../../core/project/rows.ts";
import type { MatchSettings } from "../../../core/matching/settings.ts";
import type { FitResult } from "../../../core/hf/result.ts";
import { InputError } from "../../../core/input-error.ts";
import type { PairSearch, PhotoMatcher } from "../matching/photo-matcher.ts";
import { type LoadedPair, MATCH_DIMENSION } from "../../storage/pairs/pair.ts";
import type { TaskControl } from "../tasks.ts";

export interface Fit {
  readonly document: PairDocument;
  readonly result: FitResult;
}

/** Throws if the pair has no photos to search. */
export function searchOf(
  { photos, document, title }: LoadedPair,
  settings: MatchSettings,
): PairSearch {
  const [first, second] = photos;
  if (first && second && document.points.dimension === MATCH_DIMENSION) {
    return { photos: [first, second], settings, ignored: document.ignored };
  }
  throw new InputError(
    `--find-more needs matches and both their photos, which ${title} lacks. ` +
      "Put the photos beside it, or name them with --photos.",
  );
}

/** A fresh fit with more matches after its rows. Its structures still count by falling size. */
export async function withMoreMatches(
  matcher: PhotoMatcher,
  search: PairSearch,
  fit: Fit,
  control: TaskControl,
): Promise<Fit> {
  const found = await matcher.findMore(search, fit.document, control);
  if (found.points.count === 0) return fit;
  const grown = addFound(fit.document, found);
  const sizes = labelSizes(grown.labels);
  const ranked = fit.result.structures
    .map(({ label, ...before }) => {
      const fitted = grown.structures.find((it) => it.label === label)?.fitted ?? before;
      return { label, ...fitted, size: sizes.get(label) ?? 0 };
    })
    .sort((a, b) => b.size - a.size);
  const ranks = new Map(ranked.map(({ label }, index) => [label, index + 1]));
  const result = {
    ...fit.result,
    labels: grown.labels.map((label) => ranks.get(label) ?? label),
    doubt: grown.doubt,
    structures: ranked.map((structure, index) => ({ ...structure, label: index + 1 })),
  };
  return { document: applyFit(grown, result), result };
}
