/** Arrays read as coordinates. */
import { pointSet, type PointSet } from "../../points.ts";
import { FormatError } from "../format-error.ts";
import { joinViews } from "../views.ts";
import { checkFinite, matrixShape, readingsOf, withoutOnes, wrongShape } from "./matrix.ts";
import { describeArray, type StoredArray } from "./stored-array.ts";
import { readTracks } from "./tracks.ts";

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

/** The same, where a size, an angle or a response may follow x and y. */
export function readKeypoints(array: StoredArray): PointSet {
  const wide = viewLength(array) > 0 ? undefined : readingsOf(array, KEYPOINT_WIDTHS).at(0);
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
  // Columns of ones settle which way round a small matrix lies, so those readings come first.
  const readings = readingsOf(array, widths)
    .sort((a, b) => (a.dimension % 3 ? 1 : 0) - (b.dimension % 3 ? 1 : 0))
    .map((points) => (points.dimension % 3 === 0 ? withoutOnes(points) : points))
    .filter((points) => points !== null);
  const points = readings.find((reading) => reading.count === count) ?? readings.at(0);
  if (!points) throw wrongShape(array, expected);
  return checkFinite(points, array.name);
}
