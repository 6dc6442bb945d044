/** Splits a learned matcher's stacked output into its pairs, and a pair into its two views. */
import { checkRowCount, FormatError } from "../format-error.ts";
import type { ReadContext } from "../format.ts";
import {
  describeArrays,
  entryOf,
  findArray,
  listOf,
  readVector,
  memoised,
  type StoredArray,
  takeEntries,
  vectorLength,
} from "./stored-array.ts";
import { hasTracksName } from "./tracks.ts";
import { pairByName } from "./view-names.ts";

/** Far above any batch size that fits on a GPU. */
const MAX_BATCH = 1_024;

/** The arrays of each pair in the file. */
export function splitBatch(arrays: readonly StoredArray[]): (readonly StoredArray[])[] {
  const batchIndices = findArray(arrays, "batch_indexes", "m_bids");
  if (batchIndices && vectorLength(batchIndices))
    return splitByBatchIndex(arrays.map(memoised), batchIndices);
  const size = batchSize(arrays);
  if (size === null) return [arrays];
  checkBatchSize(size);
  const shared = arrays.map(memoised);
  const partOf = (array: StoredArray, pair: number): StoredArray => {
    if (array.shape.length < 2) return array;
    if (array.shape[0] === size) return entryOf(array, pair);
    // Hugging Face's LightGlue, when it does not prune, lists the views of all pairs in one axis.
    const listsViews = array.shape[0] === 2 * size && /^match(es|ing_scores)$/.test(array.name);
    return listsViews ? takeEntries(array, [2 * pair, 2 * pair + 1]) : array;
  };
  return Array.from({ length: size }, (_, pair) => shared.map((array) => partOf(array, pair)));
}

function batchSize(arrays: readonly StoredArray[]): number | null {
  const stacked = findArray(arrays, "keypoints");
  if (stacked?.shape.length === 4 && stacked.shape[0] > 0) return stacked.shape[0];
  const warp = findArray(arrays, "warp", "warp_ab");
  if (warp?.shape.length === 4 && warp.shape[0] > 0) return warp.shape[0];
  const tracks = arrays.find(hasTracksName);
  if (tracks?.shape.length === 4 && tracks.shape.every((length) => length > 1))
    return tracks.shape[0];
  // N × 1 × 2 is no batch: it is how OpenCV keeps N points.
  const isBatch = ({ shape }: StoredArray): boolean =>
    shape.length === 3 && shape[0] > 0 && shape[1] > 1 && shape[2] === 2;
  const pair = pairByName(arrays).find(
    ({ views, stem }) => stem !== "unknown" && views.every(isBatch),
  );
  return pair?.views[0].shape[0] ?? null;
}

/** LoFTR lists the matches of all pairs together, with the number of each one's pair. */
function splitByBatchIndex(arrays: readonly StoredArray[], list: StoredArray): StoredArray[][] {
  const count = vectorLength(list) ?? 0;
  checkRowCount(count);
  const batchIndices = readVector(list, count);
  const pairs = [...new Set(batchIndices)];
  checkBatchSize(pairs.length);
  const others = arrays.filter(({ name }) => name !== list.name);
  return pairs.map((pair) => {
    const rows = [...batchIndices.keys()].filter((row) => batchIndices[row] === pair);
    return others.map((array) => (array.shape[0] === count ? takeEntries(array, rows) : array));
  });
}

function checkBatchSize(size: number): void {
  if (size <= MAX_BATCH) return;
  throw new FormatError(`it holds a batch of over ${MAX_BATCH} pairs. Save a file for each pair.`);
}

type Arrays = readonly StoredArray[];

const UNMATCHED = -1;

/**
 * Hugging Face's matchers stack both views in each array.
 * Gives each view its own arrays, such as `keypoints0`, and one list of match indices.
 */
export function unstackViews(stored: Arrays, context: ReadContext): Arrays {
  const keypoints = findArray(stored, "keypoints");
  const [views, count] = keypoints?.shape.slice(-3) ?? [];
  if (!keypoints || keypoints.shape.length < 3 || views !== 2) return stored;
  const split = (array: StoredArray): Arrays => {
    const one = array.shape[0] === 1 ? entryOf(array, 0) : array;
    if (one.shape[0] !== 2 || one.shape[1] !== count) return [array];
    return [0, 1].map((view) => ({ ...entryOf(one, view), name: `${array.name}${view}` }));
  };
  const arrays = stored.flatMap(split);
  if (!arrays.some(({ name }) => name === `${keypoints.name}0`)) return stored;
  if (context.arrays !== undefined) return arrays;

  checkRowCount(count);
  const [matches, masks] = ["matches", "mask"].map((stem) =>
    [0, 1].flatMap((view) => findArray(arrays, `${stem}${view}`) ?? []),
  );
  const areDetections = findArray(arrays, "mask0", "descriptors0", "matching_scores0");
  if (areDetections && !arrays.some(({ name }) => /^match(?!ing)/i.test(name))) {
    throw new FormatError(
      `it holds ${describeArrays(stored)}, but not which keypoints match. Save matches with them. ` +
        "If they match in their order, give --arrays keypoints0,keypoints1.",
    );
  }
  if (matches.length < 2 || matches.some(({ shape }) => shape.length > 1)) return arrays;
  const others = arrays.filter((array) => ![...matches, ...masks].includes(array));
  return [...others, listOf("matches0", partnersOf(matches, masks, context))];
}

/**
 * For each first keypoint, its match among the second. SuperGlue and LightGlue give that, padding
 * apart. EfficientLoFTR keeps each keypoint in the slot of its partner's cell, so its indices lead
 * to the partner too, whereas its post-processing pairs the filled slots in their order.
 */
function partnersOf(matches: Arrays, masks: Arrays, { warn }: ReadContext): Float64Array {
  const [forward, backward] = matches.map((list) => Float64Array.from(list.values()));
  const [from, to] = [forward, backward].map((list) =>
    [...list.keys()].filter((at) => list[at] >= 0),
  );
  const mutual = from.filter((at) => backward[forward[at]] === at);
  const isContradictory = to.length > 0 && 2 * mutual.length < from.length;
  const isByOrder = isContradictory && masks.length === 0 && from.length === to.length;
  if (isByOrder) from.forEach((at, rank) => (forward[at] = to[rank]));
  if (isContradictory) {
    warn(
      "the two views' matches are not mutual, so " +
        (isByOrder ? "the keypoints were paired in their order. " : "the first's were followed. ") +
        "Transformers can mix up the pairs of a batch: if this was one, run each pair alone.",
    );
  }
  const [first, second] = masks.map((mask) => mask.values());
  const isPadding = (at: number): boolean => first?.[at] === 0 || second?.[forward[at]] === 0;
  return forward.map((partner, at) => (isPadding(at) ? UNMATCHED : partner));
}
