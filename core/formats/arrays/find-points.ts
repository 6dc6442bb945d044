/** Finds matches among a file's arrays, under the names that people give them. */
import type { PointSet } from "../../points.ts";
import { FormatError } from "../format-error.ts";
import { joinViews } from "../views.ts";
import { checkFinite, readingsOf, vectorLength, withoutOnes, wrongShape } from "./matrix.ts";
import { findLabels } from "./read-annotations.ts";
import { describeArray, findArray, type StoredArray } from "./stored-array.ts";

/** One array for each view, with a match's ends at the same index. */
const ALIGNED_NAMES = [
  ["mkpts0", "mkpts1"],
  ["mkpts0_f", "mkpts1_f"],
  ["m_kpts0", "m_kpts1"],
  ["keypoints0", "keypoints1"],
  ["pts0", "pts1"],
  ["pts1", "pts2"],
  ["points0", "points1"],
  ["points1", "points2"],
  ["src_pts", "dst_pts"],
  ["matchedpoints1", "matchedpoints2"],
  ["x1", "x2"],
  ["arr_0", "arr_1"],
];

const MATRIX_NAMES = ["data", "matches", "correspondences", "points", "x"];

/** A matrix of any other name is taken for matches only if it is alone and at least this long. */
const UNNAMED_ROWS = 8;

export function findPoints(arrays: readonly StoredArray[]): PointSet | null {
  const labels = findLabels(arrays);
  const count = labels ? vectorLength(labels) : null;
  for (const names of ALIGNED_NAMES) {
    const [first, second] = names.map((name) => findArray(arrays, name));
    if (first && second) return readAligned(first, second, count);
  }
  const matrix = findArray(arrays, ...MATRIX_NAMES) ?? loneMatrix(arrays);
  if (!matrix) return null;
  const expected = "N matches as N × 4 or 6 × N (x1, y1, 1, x2, y2, 1), or N points as N × 2,";
  return readCoordinates(matrix, [2, 3, 4, 6], count, expected);
}

function loneMatrix(arrays: readonly StoredArray[]): StoredArray | undefined {
  const matrices = arrays.filter(
    ({ kind, shape }) =>
      kind === "number" &&
      shape.length === 2 &&
      [2, 4, 6].includes(Math.min(...shape)) &&
      Math.max(...shape) >= UNNAMED_ROWS,
  );
  return matrices.length === 1 ? matrices[0] : undefined;
}

/** The points of one view. `count` is the number expected, if it is known. */
export function readView(array: StoredArray, count: number | null): PointSet {
  // OpenCV keeps N points as N × 1 × 2.
  const shape =
    array.shape.length === 3 && array.shape[1] === 1 ? array.shape.toSpliced(1, 1) : array.shape;
  return readCoordinates({ ...array, shape }, [2, 3], count, "N × 2 (x, y)");
}

function readAligned(first: StoredArray, second: StoredArray, count: number | null): PointSet {
  const [from, to] = [readView(first, count), readView(second, count)];
  if (from.count !== to.count) {
    throw new FormatError(
      `${describeArray(first)} and ${describeArray(second)} differ in length, and nothing says ` +
        "which points match.",
    );
  }
  return joinViews(from, to);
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
