/** The raw output of Hugging Face's matchers, in which each array holds both views. */
import type { ReadContext } from "../format.ts";
import { checkRowCount, FormatError } from "../format-error.ts";
import { entryOf, listOf } from "./slices.ts";
import { describeArrays, findArray, type StoredArray } from "./stored-array.ts";

type Arrays = readonly StoredArray[];

const UNMATCHED = -1;

/** Gives each view its own arrays, such as `keypoints0`, and one list of indices that can be followed. */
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
  const [forth, back] = matches.map((list) => Float64Array.from(list.values()));
  const [from, to] = [forth, back].map((list) => [...list.keys()].filter((at) => list[at] >= 0));
  const mutual = from.filter((at) => back[forth[at]] === at);
  const isContradictory = to.length > 0 && 2 * mutual.length < from.length;
  const isByOrder = isContradictory && masks.length === 0 && from.length === to.length;
  if (isByOrder) from.forEach((at, rank) => (forth[at] = to[rank]));
  if (isContradictory) {
    warn(
      "the two views' matches do not point at each other, so " +
        (isByOrder ? "the keypoints were paired in their order. " : "the first's were followed. ") +
        "Transformers can mix up the pairs of a batch: if this was one, run each pair alone.",
    );
  }
  const [first, second] = masks.map((mask) => mask.values());
  const isPadding = (at: number): boolean => first?.[at] === 0 || second?.[forth[at]] === 0;
  return forth.map((partner, at) => (isPadding(at) ? UNMATCHED : partner));
}
