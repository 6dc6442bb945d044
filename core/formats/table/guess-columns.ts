/** Infers what unnamed columns hold (coordinates, labels, scores or indices) from their values. */
import type { PointSet } from "../../points.ts";
import { FormatError } from "../format-error.ts";
import { isLabel } from "../labels.ts";
import { COLUMNS_ADVICE, type Columns } from "./columns.ts";

/** A column is still one of labels, or of ones, if a few cells are typos, which are then reported. */
const MAJORITY_SHARE = 0.75;

/** Whole numbers are not labels if they take more values than this, with few rows to each. */
const LABELS = { fewValues: 20, rowsEach: 5 };

/** Fewer rows than this may count up, or be whole numbers, by chance. */
const MIN_ROWS_TO_GUESS = 8;

/** `values` holds each column's numbers, with NaN for any other cell. */
export function guessColumns(
  values: readonly Float64Array[],
  warn: (message: string) => void,
): Columns {
  const width = values.length;
  const unclear = (problem: string): FormatError =>
    new FormatError(`it has ${width} columns with no names, ${problem}. ${COLUMNS_ADVICE}`);
  if ((width === 6 || width === 7) && isOnes(values[2]) && isOnes(values[5])) {
    return { coordinates: [0, 1, 3, 4], label: width === 7 ? 6 : undefined };
  }
  if (width > 6) throw unclear("which is no layout that Pairfit knows");
  if (width > 2 && countsRows(values[0]) && !isMostlyIntegers(values[width - 2]))
    throw unclear("and the first counts the rows");

  const coordinates = width < 4 ? [0, 1] : [0, 1, 2, 3];
  const next = coordinates.length;
  const labelLike = coordinates.filter((column) => looksLikeLabels(values[column]));
  const fractional = coordinates.filter((column) => !isMostlyIntegers(values[column]));
  const labelsFollow = width > next && looksLikeLabels(values[next]);
  const amongFractions = labelLike.length === 1 && fractional.length === next - 1;
  if (amongFractions && !labelsFollow && values[0].length >= MIN_ROWS_TO_GUESS && width > 2) {
    throw unclear(`and column ${labelLike[0] + 1} looks like labels, not a coordinate`);
  }
  if (width === next) return { coordinates };
  if (labelsFollow) return { coordinates, label: next, score: width === 6 ? 5 : undefined };
  if (width !== 5 || isMostlyIntegers(values[4]))
    throw unclear(`and column ${next + 1} may not be labels`);
  warn("its fifth column is not whole numbers, so it was read as scores. --columns changes that.");
  return { coordinates, score: 4 };
}

function mostly(values: Float64Array, test: (value: number) => boolean): boolean {
  const numbers = values.filter((value) => !Number.isNaN(value));
  return numbers.filter(test).length >= MAJORITY_SHARE * numbers.length;
}

export function isOnes(values: Float64Array): boolean {
  return values.includes(1) && mostly(values, (value) => value === 1);
}

export function isMostlyIntegers(values: Float64Array): boolean {
  return mostly(values, Number.isInteger);
}

export function looksLikeLabels(values: Float64Array): boolean {
  return mostly(values, isLabel) && repeatsLikeLabels(values);
}

export function repeatsLikeLabels(values: Float64Array | readonly string[]): boolean {
  const most = Math.max(LABELS.fewValues, values.length / LABELS.rowsEach);
  return new Set<unknown>(values).size <= most;
}

function countsRows(values: Float64Array): boolean {
  if (values.length < MIN_ROWS_TO_GUESS || (values[0] !== 0 && values[0] !== 1)) return false;
  return values.every((value, row) => value === values[0] + row);
}

/** Fewer integers than this may all differ by chance. */
const MIN_INDEX_ROWS = 16;

/** Of the second photo's keypoints in a list of matches, at least this share are distinct. */
const MIN_DISTINCT = 0.5;

/** Whether whole numbers are an index or −1 for each keypoint. Labels would repeat far more. */
export function looksLikeIndexList(values: Iterable<number>): boolean {
  const all = [...values];
  const indices = all.filter((value) => value >= 0);
  const distinct = new Set(indices).size;
  return all.includes(-1) && distinct >= Math.max(MIN_INDEX_ROWS, MIN_DISTINCT * indices.length);
}

/**
 * Whether rows start with a keypoint's index in each photo rather than with x and y: a matcher
 * uses no keypoint of the first photo twice, and few of the second. Any columns after those must
 * be as in OpenCV's `DMatch`: the distance, or the image's index and the distance.
 */
export function looksLikeIndexPairs({ coordinates, count, dimension }: PointSet): boolean {
  if (count < MIN_INDEX_ROWS || dimension > 4) return false;
  const valuesIn = (column: number): Set<number> =>
    new Set(coordinates.filter((_, at) => at % dimension === column));
  const [first, second] = [valuesIn(0), valuesIn(1)];
  return (
    first.size === count &&
    second.size >= MIN_DISTINCT * count &&
    [...first, ...second].every((value) => Number.isInteger(value) && value >= 0) &&
    (dimension < 4 || valuesIn(2).size === 1)
  );
}
