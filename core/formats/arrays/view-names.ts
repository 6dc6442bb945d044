/** Pairs the arrays of the two views by their names, such as `kptsA` and `kptsB`. */
import type { StoredArray } from "./stored-array.ts";

/** The first view's mark, then the second's. A model maps the first view to the second. */
const VIEW_MARKS = [
  "0 1",
  "1 2",
  "a b",
  "first second",
  "before after",
  "l r",
  "left right",
  "src dst",
  "src tgt",
  "src ref",
  "source target",
  "source destination",
  "query train",
  "query ref",
  "moving fixed",
  "input base",
  "original distorted",
  "prev next",
  "prev curr",
  "old new",
].map((marks) => marks.split(" "));

/** The kinds of point list that a name can denote, the best source of matches first. */
const STEMS = {
  /** A match's ends lie at the same index. LoFTR's `_f` are its refined matches. */
  matched: /^(m|match|matched|good)(kpts?|kps?|keypoints?|pts|points?)f?$/,
  /** MATLAB's valid points: those with a descriptor, to which its indices refer. */
  described: /^(v|valid)(pts|points|corners)$/,
  /** Detected keypoints. They are taken as matched if the file has no indices. */
  keypoints: /^(all|img|image|view)?(kpts?|kps?|keypoints?)$/,
  points: /^(p|pts?|points?|x|xy|arr|coords?|corners|loc|locs|locations?)?$/,
  /** The inliers of another program's single model. */
  inliers: /^inliers?(kpts?|kps?|keypoints?|pts|points?)?$/,
  unknown: /^/,
};

export type Stem = keyof typeof STEMS;
export const STEM_ORDER = Object.keys(STEMS) as Stem[];

export interface ViewPair<Named = StoredArray> {
  readonly views: readonly [Named, Named];
  readonly stem: Stem;
}

/** "matchedPoints1" and "matched_points_1" both give matched, points and 1. */
export function wordsOf(name: string): string[] {
  return (name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? []).map((word) => word.toLowerCase());
}

/** Arrays whose names differ only in the mark of their view. */
export function pairByName<Named extends { name: string }>(
  arrays: readonly Named[],
): ViewPair<Named>[] {
  const byWords = new Map(arrays.map((array) => [wordsOf(array.name).join(), array]));
  const pairs = arrays.flatMap((first) => {
    const words = wordsOf(first.name);
    return words.flatMap((word, at) =>
      VIEW_MARKS.filter(([mark]) => mark === word).flatMap(([, mark]): ViewPair<Named>[] => {
        const second = byWords.get(words.with(at, mark).join());
        return second ? [{ views: [first, second], stem: stemOf(words.toSpliced(at, 1)) }] : [];
      }),
    );
  });
  // `numpy.savez` numbers whatever it is given, so its `arr_2` is no third view.
  return pairs.filter(({ views }) => views[0].name !== "arr_1");
}

function stemOf(words: readonly string[]): Stem {
  return STEM_ORDER.find((stem) => STEMS[stem].test(words.join(""))) ?? "unknown";
}
