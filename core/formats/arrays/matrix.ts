/** Stored arrays as rows of numbers, whichever way round they were saved. */
import { pointSet, type PointSet } from "../../points.ts";
import { checkRowCount, FormatError } from "../format-error.ts";
import { describeArray, sizeOf, type StoredArray } from "./stored-array.ts";

export function wrongShape(array: StoredArray, expected: string): FormatError {
  return new FormatError(`it holds ${describeArray(array)}, where ${expected} was expected.`);
}

/** The shape without the leading axes of length 1 that a batch of one leaves. */
export function matrixShape({ shape }: StoredArray): readonly number[] {
  return shape.length > 2 && sizeOf(shape.slice(0, -2)) === 1 ? shape.slice(-2) : shape;
}

/**
 * Each way to read a matrix as rows of one of these widths: none, one, or for a small matrix two.
 * The way that keeps a row together in memory is the custom of its format, and comes first.
 */
export function readingsOf(array: StoredArray, widths: readonly number[]): PointSet[] {
  const shape = matrixShape(array);
  if (array.kind !== "number" || shape.length !== 2) return [];
  const [slow, fast] = array.isColumnMajor ? shape.toReversed() : shape;
  const [along, across] = [widths.includes(fast), widths.includes(slow)];
  if (!along && !across) return [];
  checkRowCount(along ? slow : fast);
  const values = new Float64Array(array.values());
  const transposed = (): Float64Array =>
    values.map((_, at) => values[(at % slow) * fast + Math.floor(at / slow)]);
  return [
    ...(along ? [pointSet(values, fast)] : []),
    ...(across ? [pointSet(transposed(), slow)] : []),
  ];
}

/** The array's length if it is a row or a column of numbers; otherwise null. */
export function vectorLength({ kind, shape }: StoredArray): number | null {
  const isVector = kind === "number" && shape.filter((length) => length > 1).length <= 1;
  return isVector ? sizeOf(shape) : null;
}

export function readVector(array: StoredArray, count: number): Float64Array {
  if (vectorLength(array) !== count) throw wrongShape(array, `a list of ${count} numbers`);
  return new Float64Array(array.values());
}

/** `x, y` from rows of `x, y, 1`, for each view; null if a third number is not 1. */
export function withoutOnes({ coordinates, dimension }: PointSet): PointSet | null {
  if (coordinates.some((value, at) => at % 3 === 2 && value !== 1)) return null;
  const kept = coordinates.filter((_, at) => at % 3 !== 2);
  return pointSet(kept, (dimension / 3) * 2);
}

export function withOnes({ coordinates }: PointSet): Float64Array {
  const padded = new Float64Array((coordinates.length / 2) * 3);
  return padded.map((_, at) => (at % 3 === 2 ? 1 : coordinates[at - Math.floor(at / 3)]));
}

export function checkFinite(points: PointSet, name: string): PointSet {
  const at = points.coordinates.findIndex((value) => !Number.isFinite(value));
  if (at < 0) return points;
  const row = Math.floor(at / points.dimension) + 1;
  throw new FormatError(`entry ${row} of ${name} has ${points.coordinates[at]} as a coordinate.`);
}
