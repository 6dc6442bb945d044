/** A network's output for several pairs at once, taken apart. */
import { checkRowCount, FormatError } from "../format-error.ts";
import { readVector, vectorLength } from "./matrix.ts";
import { entryOf, remembered, takeEntries } from "./slices.ts";
import { findArray, type StoredArray } from "./stored-array.ts";
import { pairByName } from "./view-names.ts";

/** Far more than a graphics card takes at once. */
const MAX_BATCH = 1_024;

/** The arrays of each pair in the file. */
export function splitBatch(arrays: readonly StoredArray[]): (readonly StoredArray[])[] {
  const owners = findArray(arrays, "batch_indexes", "m_bids");
  if (owners && vectorLength(owners)) return splitByOwner(arrays.map(remembered), owners);
  const size = batchSize(arrays);
  if (size === null) return [arrays];
  checkBatchSize(size);
  const shared = arrays.map(remembered);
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
  // N × 1 × 2 is no batch: it is how OpenCV keeps N points.
  const isBatch = ({ shape }: StoredArray): boolean =>
    shape.length === 3 && shape[0] > 0 && shape[1] > 1 && shape[2] === 2;
  const pair = pairByName(arrays).find(
    ({ views, stem }) => stem !== "unknown" && views.every(isBatch),
  );
  return pair?.views[0].shape[0] ?? null;
}

/** LoFTR lists the matches of all pairs together, with the number of each one's pair. */
function splitByOwner(arrays: readonly StoredArray[], list: StoredArray): StoredArray[][] {
  const count = vectorLength(list) ?? 0;
  checkRowCount(count);
  const owners = readVector(list, count);
  const pairs = [...new Set(owners)];
  checkBatchSize(pairs.length);
  const others = arrays.filter(({ name }) => name !== list.name);
  return pairs.map((pair) => {
    const rows = [...owners.keys()].filter((row) => owners[row] === pair);
    return others.map((array) => (array.shape[0] === count ? takeEntries(array, rows) : array));
  });
}

function checkBatchSize(size: number): void {
  if (size <= MAX_BATCH) return;
  throw new FormatError(`it holds a batch of over ${MAX_BATCH} pairs. Save a file for each pair.`);
}
