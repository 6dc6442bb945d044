/** Finds the matches among a file's arrays, by --arrays or by their conventional names. */
import { FormatError, printable, quoted } from "../format-error.ts";
import { unstackViews } from "./batches.ts";
import {
  type ArrayContext,
  type FoundPoints,
  joinAxes,
  readAligned,
  readMatrix,
  splitFifthColumn,
  viewLength,
} from "./coordinates.ts";
import { isDenseWarp, readDenseWarp } from "./dense-warp.ts";
import {
  findIndices,
  hasIndexName,
  holdsIndices,
  isBackward,
  listedCount,
  readIndexed,
} from "./indices.ts";
import { findLabels, withConfidencesRenamed } from "./read-annotations.ts";
import {
  describeArrays,
  findArray,
  matrixShape,
  type StoredArray,
  vectorLength,
} from "./stored-array.ts";
import { findTracks, hasTracksName, mayBeTracks, readTrackerArray } from "./tracks.ts";
import { pairByName, STEM_ORDER, type ViewPair } from "./view-names.ts";

type Arrays = readonly StoredArray[];

const MATRIX_NAMES = ["data", "matches", "correspondences", "points", "x", "warp"];

/** An array of any other name is taken for points only if it is at least this long. */
const UNNAMED_ROWS = 8;

/** Null if nothing looks like points. Throws if something does, but cannot be read in just one way. */
export function findPoints(stored: Arrays, context: ArrayContext): FoundPoints | null {
  const arrays = unstackViews(stored, context);
  const chosen =
    context.arrays === undefined ? choose(arrays, context) : named(arrays, context.arrays);
  if (!chosen) {
    const joined = joinAxes(arrays);
    return joined.length < arrays.length ? findPoints(joined, context) : null;
  }
  const [first, second, ...indices] = chosen;
  const areTracks = hasTracksName(first)
    ? first.shape.length > 2
    : mayBeTracks(first) && !isDenseWarp(first);
  if (!second && areTracks)
    return { points: readTrackerArray(first, arrays, context), lists: arrays };
  const split = second ? null : splitFifthColumn(first, context);
  if (split) {
    const others = arrays.filter((array) => array !== first);
    return findPoints([...others, ...split], { ...context, arrays: first.name });
  }
  const views = chosen.slice(0, 2);
  if (!second && isDenseWarp(first)) return readDenseWarp(first, arrays, context);
  const labels = findLabels(arrays);
  const count = labels ? vectorLength(labels) : null;
  const { points, lists } =
    indices.length > 0
      ? readIndexed(views, indices, arrays, context)
      : {
          points: second ? readAligned(views, count) : readMatrix(first, count),
          lists: arrays.filter((array) => !hasIndexName(array)),
        };
  return { points, lists: withConfidencesRenamed(lists, first, points.count) };
}

function named(arrays: Arrays, option: string): Arrays {
  const names = option.split(",").map((name) => name.trim());
  if (names.length > 4) throw new FormatError(`--arrays names too many. ${ARRAYS_ADVICE}`);
  return names.map((name) => {
    const array = findArray(arrays, name, name.toLowerCase());
    if (array) return array;
    throw new FormatError(
      `it has no array ${quoted(name)}, only ${describeArrays(arrays)}. ${ARRAYS_ADVICE}`,
    );
  });
}

/** The default for `--arrays`. */
function choose(arrays: Arrays, context: ArrayContext): Arrays | null {
  const tracks = findTracks(arrays);
  if (tracks) return [tracks];
  const pairs = pairByName(arrays).filter(
    ({ views }) => !views.some((view) => hasIndexName(view) && holdsIndices(view)),
  );
  const known = pairs.filter(({ stem, views }) => stem !== "unknown" && views.every(mayBeView));
  const matrix = findArray(arrays, ...MATRIX_NAMES);
  const isOfMatches = matrix && !matrixShape(matrix).includes(2) && matrix.shape.length > 1;
  // Keypoints beside a matrix of matches are only what the matches were made from.
  const isBeside = known.every(({ stem }) => stem === "keypoints" || stem === "inliers");
  if (isOfMatches && isBeside && !holdsIndices(matrix) && !isDenseWarp(matrix)) return [matrix];
  if (known.length > 0) return chooseViews(known, arrays);
  if (matrix && !holdsIndices(matrix)) return [matrix];
  const warp = findArray(arrays.filter(isDenseWarp), "warp_ab") ?? arrays.find(isDenseWarp);
  if (warp) return [warp];
  const isLong = (array: StoredArray): boolean => viewLength(array) >= UNNAMED_ROWS;
  const unknown = pairs.filter(({ views }) => views.every(isLong));
  return unknown.length > 0 ? chooseViews(unknown, arrays) : chooseUnnamed(arrays, context);
}

/** Lists such as `x1` and `x2` beside `y1` and `y2`, and matrices of cameras, are not views. */
function mayBeView(array: StoredArray): boolean {
  return array.kind === "number" && array.shape.length > 1 && array.shape.join() !== "3,4";
}

function chooseViews(pairs: readonly ViewPair[], arrays: Arrays): Arrays {
  const stem = STEM_ORDER.find((one) => pairs.some((pair) => pair.stem === one));
  const best = pairs.filter((pair) => pair.stem === stem).map(({ views }) => views);
  const isView = new Set(pairs.flatMap(({ views }) => views));
  const isAligned = stem === "matched" || stem === "inliers";
  const indices = isAligned ? [] : findIndices(arrays.filter((array) => !isView.has(array)));
  const candidates = best.flatMap((views): Arrays[] => {
    const [length, otherLength] = views.map(viewLength);
    const forward = indices.filter((one) => !isBackward(one, views));
    const indexed = (forward.length > 0 ? forward : indices).map((one) => [...views, ...one]);
    // The points may already have been gathered by the indices, if there is one for each match.
    const mayBeGathered =
      stem !== "keypoints" &&
      stem !== "described" &&
      length === otherLength &&
      indices.some((one) => listedCount(one) === length);
    return indexed.length === 0 || mayBeGathered ? [views, ...indexed] : indexed;
  });
  if (candidates.length > 1) throw ambiguous(candidates);
  return candidates[0];
}

/** Accepts a matrix of any name if it is the only one, and does not hold indices. */
function chooseUnnamed(arrays: Arrays, { model }: ArrayContext): Arrays | null {
  const wantsPoints = model === "line" || model === "circle";
  const indices = arrays.filter(
    (array) => (hasIndexName(array) || !wantsPoints) && holdsIndices(array),
  );
  const matrices = arrays.filter((array) => {
    const shape = matrixShape(array);
    const isMatrix = shape.length === 2 && [2, 4, 6].includes(Math.min(...shape));
    const isLong = Math.max(...shape) >= UNNAMED_ROWS;
    return array.kind === "number" && isMatrix && isLong && !indices.includes(array);
  });
  const pairings = findIndices(indices);
  // Beside indices, two wider matrices are keypoints with a size and an angle, as VLFeat's are.
  const areKeypoints = pairings.length > 0 && matrices.length === 2;
  const views = matrices.filter((array) => areKeypoints || viewLength(array) > 0);
  if (pairings.length > 0 && views.length === matrices.length && views.length < 2) {
    throw new FormatError(
      `it holds the indices of matches in ${describeArrays(indices)}, but not the keypoints of ` +
        "both photos that they index. Save those with them, as keypoints0 and keypoints1." +
        (indices.some(hasIndexName)
          ? ""
          : ` If they are points, give --arrays ${printable(indices[0].name)}.`),
    );
  }
  if (matrices.length <= 1) return matrices.length === 1 ? matrices : null;
  const [first, second] = views;
  const mayMatch = second && (pairings.length > 0 || viewLength(first) === viewLength(second));
  const orders = mayMatch ? [views.slice(0, 2), [second, first]] : [];
  throw ambiguous([
    ...orders.map((order) => [...order, ...(pairings.at(0) ?? [])]),
    ...matrices.filter((array) => !mayMatch || !views.includes(array)).map((array) => [array]),
  ]);
}

const MAX_SUGGESTIONS = 6;

export const ARRAYS_ADVICE =
  "Name the arrays to read with --arrays: one matrix, the points of both photos, " +
  "or those and the indices that match them.";

/** Each candidate is a value for `--arrays`. */
function ambiguous(candidates: readonly (readonly StoredArray[])[]): FormatError {
  const flags = candidates
    .slice(0, MAX_SUGGESTIONS)
    .map((arrays) => `--arrays ${arrays.map(({ name }) => printable(name)).join(",")}`);
  return new FormatError(
    `it holds ${describeArrays([...new Set(candidates.flat())])}, which can be read in more than ` +
      `one way. Choose with ${flags.join(" or ")}.`,
  );
}
