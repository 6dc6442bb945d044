/** Matches as indices into each photo's keypoints, in the forms that matchers give them. */
import { MAX_POINTS } from "../../limits.ts";
import { selectRows, type PointSet } from "../../points.ts";
import { checkRowCount, FormatError } from "../format-error.ts";
import { looksLikeIndexList, looksLikeIndexPairs } from "../table/guess-columns.ts";
import { type ArrayContext, type FoundPoints, joinViews, readKeypoints } from "./coordinates.ts";
import {
  describeArrays,
  listOf,
  matrixShape,
  rowLayoutsOf,
  readVector,
  type StoredArray,
  vectorLength,
  wrongShape,
} from "./stored-array.ts";
import { pairByName, wordsOf } from "./view-names.ts";

const UNMATCHED = -1;

/** With the view's suffix removed: `matches01`, `indexPairs`, `good_matches`, `queryIdx`, `matched_idxs0`. */
const INDEX_NAME =
  /^(good|raw|d)?(match(es|ed)?|(match(es|ed)?)?(idxs?|inds?|ids|index(es)?|indices)(pairs?)?|pairs|inputbasepairs)$/;

/** The fields of OpenCV's `DMatch` end with the distance, with or without the image's index. */
const PAIR_WIDTHS = [2, 3, 4];

/** One array of pairs, one with an entry for each first keypoint, or a list for each view. */
export type IndexArrays = readonly StoredArray[];

/** For each candidate match, a keypoint of each photo. */
interface Candidates {
  readonly first: Float64Array;
  readonly second: Float64Array;
  readonly distances?: Float64Array;
}

export function hasIndexName({ name }: StoredArray): boolean {
  const words = wordsOf(name).filter((word) => !/^(\d+|a|b|ab|query|train)$/.test(word));
  return INDEX_NAME.test(words.join(""));
}

/** Whether the array holds indices, by its name and its numbers together. */
export function holdsIndices(array: StoredArray): boolean {
  if (array.kind !== "number") return false;
  const isNamed = hasIndexName(array);
  if (!isNamed && array.shape.some((length) => length > MAX_POINTS)) return false;
  const length = vectorLength(array);
  if (length !== null) {
    checkRowCount(length);
    const values = array.values();
    return values.every(Number.isInteger) && (isNamed || looksLikeIndexList(values));
  }
  const rows = pairsIn(array);
  if (!rows) return false;
  const isWhole = rows.coordinates.every((v, at) => at % rows.dimension > 1 || Number.isInteger(v));
  const isHomogeneous = rows.dimension === 3 && columnOf(rows, 2).every((value) => value === 1);
  return (
    (isNamed && isWhole && rows.dimension < 4) || (!isHomogeneous && looksLikeIndexPairs(rows))
  );
}

/** The likeliest first. Of `matches`, `matches0` and `matches1`, which say the same, one is kept. */
export function findIndices(arrays: readonly StoredArray[]): IndexArrays[] {
  const all = arrays.filter(holdsIndices);
  const named = all.filter(hasIndexName);
  const [lists, pairs] = [true, false].map((isList) =>
    (named.length > 0 ? named : all).filter((array) => (vectorLength(array) !== null) === isList),
  );
  if (pairs.length > 0) return pairs.map((array) => [array]);
  const paired = pairByName(lists).map(({ views }) => views);
  // `matches0` has an index into the second view for each keypoint, and `idx0` into the first.
  const both = paired.map((views) => (/^matches/i.test(views[0].name) ? [views[0]] : views));
  const alone = lists.filter((list) => !paired.flat().includes(list));
  return [
    ...both,
    ...alone
      .filter((list) => /match/i.test(list.name) || !hasIndexName(list))
      .map((list) => [list]),
  ];
}

/** Whether the indices lead from the second view to the first: `matches10`, or `matches1` by itself. */
export function isBackward([array, other]: IndexArrays, views: readonly StoredArray[]): boolean {
  const [mark, first, second] = [array, ...views].map(({ name }) => /\d+/.exec(name)?.[0]);
  if (other || !mark || first === second) return false;
  return mark === `${second}${first}` || (mark === second && vectorLength(array) !== null);
}

export function readIndexed(
  views: readonly StoredArray[],
  indices: IndexArrays,
  arrays: readonly StoredArray[],
  context: ArrayContext,
): FoundPoints {
  const keypoints = views.map(readKeypoints);
  // SciPy's `savemat` leaves Python's indices as they are.
  const firstIndex = wordsOf(views[0].name).includes("0") ? 0 : context.firstIndex;
  const start = isBackward(indices, views) ? 1 : 0;
  const { distances, ...ends } = readCandidates(indices, keypoints[start].count, firstIndex);
  const [first, second] = start === 0 ? [ends.first, ends.second] : [ends.second, ends.first];
  const kept = [...second.keys()].filter((at) => ![first[at], second[at]].includes(UNMATCHED));
  const [from, to] = [first, second].map((list) => kept.map((at) => list[at]));
  const points = joinViews(pick(keypoints[0], from, indices), pick(keypoints[1], to, indices));

  const reordered = (list: StoredArray, order: readonly number[]): StoredArray => {
    const values = list.values();
    return listOf(
      list.name,
      Float64Array.from(order, (at) => values[at]),
    );
  };
  const others = arrays.filter(
    (array) => ![...views, ...indices].includes(array) && !hasIndexName(array),
  );
  const lists = [...others, ...(distances ? [listOf("distance", distances)] : [])].flatMap(
    (list) => {
      const length = vectorLength(list);
      const isPerKeypoint = /\d$/.test(list.name);
      if (
        wordsOf(list.name).join() === `matching,scores,${start}` &&
        length === keypoints[start].count
      ) {
        return { ...reordered(list, [from, to][start]), name: "matching_scores" };
      }
      if (length === second.length && !isPerKeypoint) return reordered(list, kept);
      return (length === kept.length && !isPerKeypoint) || /^(labels?|gt)$/.test(list.name)
        ? list
        : [];
    },
  );
  return { points, lists };
}

/** The number of matches that these arrays list, if they list only matches. */
export function listedCount([array, other]: IndexArrays): number | null {
  return other ? vectorLength(array) : (pairsIn(array)?.count ?? null);
}

function pairsIn(array: StoredArray): PointSet | undefined {
  const widths = matrixShape(array).includes(2) ? [2] : PAIR_WIDTHS;
  const candidates = rowLayoutsOf(array, widths);
  // MATLAB lists its pairs in rows too, although its rows are not contiguous.
  return array.isColumnMajor ? candidates.at(-1) : candidates.at(0);
}

function columnOf({ coordinates, dimension }: PointSet, column: number): Float64Array {
  return coordinates.filter((_, at) => at % dimension === column);
}

function readCandidates(
  [array, other]: IndexArrays,
  keypointCount: number,
  firstIndex: number,
): Candidates {
  const isOnePair = !/0$/.test(array.name) && array.shape.join() === "1,2";
  if (!other && vectorLength(array) === keypointCount && !isOnePair) {
    const list = readVector(array, keypointCount);
    // Where indices count from 1, a 0 stands for no match.
    const offset = list.includes(UNMATCHED) ? 0 : firstIndex;
    return { first: list.map((_, at) => at), second: list.map((index) => index - offset) };
  }
  const rows = other ? undefined : pairsIn(array);
  if (!other && !rows) {
    throw wrongShape(array, `S × 2, or an index for each of ${keypointCount} keypoints,`);
  }
  const lists = rows
    ? [columnOf(rows, 0), columnOf(rows, 1)]
    : [array, other].map((list) => readVector(list, vectorLength(array) ?? 0));
  const offset = lists.some((list) => list.some((index) => index <= 0)) ? 0 : firstIndex;
  const [first, second] = lists.map((list) => list.map((index) => index - offset));
  const distances = rows && rows.dimension > 2 ? columnOf(rows, rows.dimension - 1) : undefined;
  return { first, second, distances };
}

function pick(keypoints: PointSet, rows: readonly number[], indices: IndexArrays): PointSet {
  const bad = rows.find((row) => !(Number.isInteger(row) && row >= 0 && row < keypoints.count));
  if (bad === undefined) return selectRows(keypoints, rows);
  throw new FormatError(
    `a match in ${describeArrays(indices)} names keypoint ${bad}, counted from 0, but its photo ` +
      `has ${keypoints.count}. If these are the wrong arrays, name the right ones with --arrays.`,
  );
}
