/** How good each match is. Pairfit's scores are better when lower, and confidences when higher. */
import { readVector, vectorLength } from "./matrix.ts";
import { findArray, sizeOf, type StoredArray } from "./stored-array.ts";

const SCORE_NAMES = ["score", "scores"];
const DISTANCE_NAME = /^(match_?)?(dists?|distances?|metric)$/i;
const CONFIDENCE_NAME =
  /^((m|match(ed|ing)?_?)?(conf|confidences?|certainty)|(m|match(ed|ing)?_?)scores?_?0?|overlaps?)$/i;

/** How the learned matchers, whose `scores` are confidences, name their points. */
const LEARNED_NAME = /kpts|keypoints/i;

export function isScoreList({ name }: StoredArray): boolean {
  const isScore = SCORE_NAMES.includes(name.toLowerCase());
  return isScore || DISTANCE_NAME.test(name) || CONFIDENCE_NAME.test(name);
}

/** Calls LightGlue's `scores` what they are. In a file that Pairfit wrote, they are scores. */
export function withScoresExplained(
  lists: readonly StoredArray[],
  points: StoredArray,
  count: number,
): readonly StoredArray[] {
  const scores = findArray(lists, ...SCORE_NAMES);
  if (!scores || !LEARNED_NAME.test(points.name) || findArray(lists, "pairfit")) return lists;
  const areConfidences =
    vectorLength(scores) === count && scores.values().every((value) => value >= 0 && value <= 1);
  return lists.map((list) =>
    list === scores && areConfidences ? { ...list, name: "confidence" } : list,
  );
}

export function readScores(lists: readonly StoredArray[], count: number): Float64Array | null {
  const scores = findArray(lists, ...SCORE_NAMES);
  if (scores) return sizeOf(scores.shape) === 0 ? null : readVector(scores, count);
  const [distances, confidences] = [DISTANCE_NAME, CONFIDENCE_NAME].map((pattern) =>
    lists.find((list) => pattern.test(list.name) && vectorLength(list) === count),
  );
  if (distances) return readVector(distances, count);
  return confidences ? readVector(confidences, count).map((value) => 1 - value) : null;
}
