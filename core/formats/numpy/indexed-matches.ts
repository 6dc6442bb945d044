/** Matches as indices into each photo's keypoints, as SuperGlue and LightGlue give them. */
import { selectRows, type PointSet } from "../../points.ts";
import { readView } from "../arrays/find-points.ts";
import { readingsOf, readVector, vectorLength, wrongShape } from "../arrays/matrix.ts";
import { findArray, type StoredArray } from "../arrays/stored-array.ts";
import type { Contents, ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import { joinViews } from "../views.ts";

const UNMATCHED = -1;

/** For each candidate match, a keypoint of each photo, and the names its confidence may have. */
interface Candidates {
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly confidenceNames: readonly string[];
}

/** Null if the arrays are not in this layout. */
export function readIndexedMatches(
  arrays: readonly StoredArray[],
  context: ReadContext,
): Contents | null {
  const from = findArray(arrays, "keypoints0", "kpts0");
  const to = findArray(arrays, "keypoints1", "kpts1");
  const matches = findArray(arrays, "matches", "matches0");
  if (!from || !to || !matches) return null;
  const keypoints = [readView(from, null), readView(to, null)];
  const { first, second, confidenceNames } = readCandidates(matches, keypoints[0].count);
  const kept = [...second.keys()].filter((index) => second[index] !== UNMATCHED);
  const [firstEnds, secondEnds] = [first, second].map((indices, view) =>
    pick(
      keypoints[view],
      kept.map((index) => indices[index]),
    ),
  );
  const confidence = findArray(arrays, ...confidenceNames);
  const confidences = confidence && readVector(confidence, second.length);
  if (findArray(arrays, "match_confidence") && !context.matchedSize) {
    context.warn(
      "SuperGlue's points are in the pixels of the photos as it resized them, 640x480 by default. " +
        "To scale them to the originals, give that size with --matched-size.",
    );
  }
  return {
    points: joinViews(firstEnds, secondEnds),
    scores: confidences ? Float64Array.from(kept, (index) => 1 - confidences[index]) : null,
  };
}

function readCandidates(matches: StoredArray, keypointCount: number): Candidates {
  const isOneForEach = vectorLength(matches) === keypointCount;
  const isOnePair = matches.name === "matches" && matches.shape.join() === "1,2";
  if (isOneForEach && !isOnePair) {
    const second = readVector(matches, keypointCount);
    const first = second.map((_, index) => index);
    return { first, second, confidenceNames: ["match_confidence", "matching_scores0"] };
  }
  const pairs = readingsOf(matches, [2]).at(0)?.coordinates;
  if (!pairs)
    throw wrongShape(matches, `S × 2, or an index for each of ${keypointCount} keypoints,`);
  const [first, second] = [0, 1].map((view) => pairs.filter((_, at) => at % 2 === view));
  return { first, second, confidenceNames: ["scores", "match_confidence"] };
}

function pick(keypoints: PointSet, indices: readonly number[]): PointSet {
  const bad = indices.find(
    (index) => !(Number.isInteger(index) && index >= 0 && index < keypoints.count),
  );
  if (bad === undefined) return selectRows(keypoints, indices);
  throw new FormatError(`a match names keypoint ${bad}, but its photo has ${keypoints.count}.`);
}
