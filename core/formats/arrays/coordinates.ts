/** Reads arrays as points, matches or tracks. */
import { pointSet, type PointSet, rowOf } from "../../points.ts";
import { checkRowCount, checkUnpackedSize, FormatError } from "../format-error.ts";
import type { ReadContext } from "../format.ts";
import { isMostlyIntegers, looksLikeLabels } from "../table/guess-columns.ts";
import {
  checkFinite,
  describeArray,
  findArray,
  listOf,
  matrixShape,
  rowLayoutsOf,
  readVector,
  sizeOf,
  type StoredArray,
  vectorLength,
  withoutOnes,
  wrongShape,
} from "./stored-array.ts";

/** The points among a file's arrays, in the file's own coordinates. */
export interface FoundPoints {
  readonly points: PointSet;
  /** The arrays that may say more about them, in the order of the points. */
  readonly lists: readonly StoredArray[];
}

export interface ArrayContext extends ReadContext {
  /** What the file's language calls the first entry of a list. */
  readonly firstIndex: 0 | 1;
}

/** x and y, and then up to the five other fields of OpenCV's `KeyPoint`. */
const KEYPOINT_WIDTHS = [3, 4, 5, 6, 7];

/** OpenCV keeps N points as N × 1 × 2. */
function flattened(array: StoredArray): StoredArray {
  const { shape } = array;
  return shape.length === 3 && shape[1] === 1 ? { ...array, shape: shape.toSpliced(1, 1) } : array;
}

/** How many points of one view the array holds, by its shape alone; 0 if it holds something else. */
export function viewLength(array: StoredArray): number {
  const shape = matrixShape(flattened(array));
  const isView = array.kind === "number" && shape.length === 2 && shape.includes(2);
  return isView ? (shape[0] * shape[1]) / 2 : 0;
}

/** The points of one view. `count` is the number expected, if it is known. */
function readView(array: StoredArray, count: number | null): PointSet {
  return readCoordinates(flattened(array), [2, 3], count, "N × 2 (x, y)");
}

/** The keypoints of one view. A size, an angle or a response may follow x and y. */
export function readKeypoints(array: StoredArray): PointSet {
  const wide = viewLength(array) > 0 ? undefined : rowLayoutsOf(array, KEYPOINT_WIDTHS).at(0);
  if (!wide) return readView(array, null);
  const kept = wide.coordinates.filter((_, at) => at % wide.dimension < 2);
  return checkFinite(pointSet(kept, 2), array.name);
}

/** One array for each view, with a match's ends at the same index. */
export function readAligned(views: readonly StoredArray[], count: number | null): PointSet {
  const [from, to] = views.map((view) => readView(view, count));
  if (from.count === to.count) return joinViews(from, to);
  throw new FormatError(
    `${views.map(describeArray).join(" and ")} differ in length, and nothing says which points ` +
      "match. Save the matches' indices with them, or name those third in --arrays.",
  );
}

export function readMatrix(matrix: StoredArray, count: number | null): PointSet {
  if (matrix.shape.slice(1).join() === "2,2" && matrix.shape[0] > 1) {
    return readTracks(matrix, ["points", "frames", "axes"]);
  }
  if (
    matrix.name === "data" &&
    matrix.shape.length === 3 &&
    matrix.shape[0] === 2 &&
    matrix.shape[2] === 2
  ) {
    return readTracks(matrix, ["frames", "points", "axes"]);
  }
  const expected = "N matches as N × 4 or 6 × N (x1, y1, 1, x2, y2, 1), or N points as N × 2,";
  return readCoordinates(flattened(matrix), [2, 3, 4, 6], count, expected);
}

function readCoordinates(
  array: StoredArray,
  widths: readonly number[],
  count: number | null,
  expected: string,
): PointSet {
  // Homogeneous columns of ones settle a small matrix's orientation, so those candidates come first.
  const candidates = rowLayoutsOf(array, widths)
    .sort((a, b) => (a.dimension % 3 ? 1 : 0) - (b.dimension % 3 ? 1 : 0))
    .map((points) => (points.dimension % 3 === 0 ? withoutOnes(points) : points))
    .filter((points) => points !== null);
  const points = candidates.find((candidate) => candidate.count === count) ?? candidates.at(0);
  if (!points) throw wrongShape(array, expected);
  return checkFinite(points, array.name);
}

export type Index = "points" | "frames" | "axes";

/** Tracks from an array with three indices, in the order given. A third axis, of ones, is dropped. */
export function readTracks(array: StoredArray, order: readonly Index[]): PointSet {
  const { shape, isColumnMajor } = array;
  const places = (["points", "frames", "axes"] as const).map((index) => order.indexOf(index));
  const [count, frames, axes] = places.map((place) => shape[place]);
  const isValid = shape.length === 3 && count > 0 && frames >= 2 && (axes === 2 || axes === 3);
  if (array.kind !== "number" || !isValid) {
    throw wrongShape(array, order.join(" × ").replace("axes", "2 or 3"));
  }
  checkRowCount(count);
  checkUnpackedSize(2 * count * frames * Float64Array.BYTES_PER_ELEMENT);
  const [rowStep, frameStep, axisStep] = places.map((place) =>
    sizeOf(isColumnMajor ? shape.slice(0, place) : shape.slice(place + 1)),
  );
  const values = array.values();
  const coordinates = new Float64Array(2 * count * frames).map((_, at) => {
    const [row, frame] = [Math.floor(at / (2 * frames)), Math.floor(at / 2) % frames];
    return values[row * rowStep + frame * frameStep + (at % 2) * axisStep];
  });
  if (frames === 2 && coordinates.includes(NaN)) {
    throw new FormatError(
      `entry ${(coordinates.findIndex(Number.isNaN) >> 2) + 1} of ${describeArray(array)} is hidden or NaN in ` +
        "one of its two frames, so it is no match. Keep the points that are seen in both.",
    );
  }
  return checkFinite(pointSet(coordinates, 2 * frames), array.name);
}

type Arrays = readonly StoredArray[];

/** `x1` and `y1` as the N × 2 `xy1`, and so for any other view. */
export function joinAxes(arrays: Arrays): Arrays {
  const axes = arrays.flatMap((x) => {
    const count = vectorLength(x) ?? 0;
    const y = /^x./i.test(x.name) && findArray(arrays, `y${x.name.slice(1).toLowerCase()}`);
    return y && count > 2 && vectorLength(y) === count ? [{ x, y, count }] : [];
  });
  const joined = axes.map(({ x, y, count }) => ({
    name: `xy${x.name.slice(1)}`,
    shape: [count, 2],
    kind: "number",
    isColumnMajor: true,
    values(): Float64Array {
      checkRowCount(count);
      return Float64Array.from([...readVector(x, count), ...readVector(y, count)]);
    },
  }));
  return [...joined, ...arrays.filter((one) => !axes.some(({ x, y }) => one === x || one === y))];
}

/** N × 5 as N × 4 and its labels or scores, inferred as for a table. Null for anything else. */
export function splitFifthColumn(matrix: StoredArray, { warn }: ReadContext): Arrays | null {
  const rows = Math.max(...matrixShape(matrix)) > 6 ? rowLayoutsOf(matrix, [5]).at(0) : undefined;
  if (!rows) return null;
  const fifth = rows.coordinates.filter((_, at) => at % 5 === 4);
  const areLabels = looksLikeLabels(fifth);
  if (!areLabels && isMostlyIntegers(fifth)) return null;
  if (!areLabels) warn(`the fifth column of ${describeArray(matrix)} was read as scores.`);
  const coordinates = rows.coordinates.filter((_, at) => at % 5 < 4);
  return [
    { ...listOf(matrix.name, coordinates), shape: [rows.count, 4] },
    listOf(areLabels ? "label" : "score", fifth),
  ];
}

export function joinViews(first: PointSet, second: PointSet): PointSet {
  const coordinates = new Float64Array(4 * first.count);
  for (let row = 0; row < first.count; row++) {
    coordinates.set(rowOf(first, row), 4 * row);
    coordinates.set(rowOf(second, row), 4 * row + 2);
  }
  return pointSet(coordinates, 4);
}
