import { joinViews, mapPoints } from "../geometry/normalisation.ts";
import { selectInPlace } from "../order-statistics.ts";
import { selectRows, viewOf, type CoordinateMap, type PointSet } from "../points.ts";
import { Random } from "../random.ts";

/**
 * The input as a method sees it: without repeats, in an order and in units that depend on neither
 * the order, the units nor the origin of the input. Each view of a match may have a unit of its
 * own. Any prefix of the rows is a fair sample.
 */
export interface CanonicalPoints {
  readonly points: PointSet;
  /** From the input's coordinates to these. */
  readonly map: CoordinateMap;
  /** For each input row, its row here. */
  readonly rowOfInput: Int32Array;
  /** For each row here, one input row that it stands for. */
  readonly inputOfRow: Int32Array;
}

/** The share trimmed from each end of an axis, so that outliers do not set its range. */
const TRIMMED_SHARE = 0.05;
/** Normalised coordinates are rounded to this step, which absorbs the rounding of other units. */
const GRID = 2 ** -30;

export function canonicalise(input: PointSet, seed: number): CanonicalPoints {
  const { count, dimension, coordinates } = input;
  const compare = (a: number, b: number): number => {
    for (let axis = 0; axis < dimension; axis++) {
      const first = coordinates[a * dimension + axis];
      const second = coordinates[b * dimension + axis];
      // A gap sorts after every number.
      const difference =
        first - second || Number(Number.isNaN(first)) - Number(Number.isNaN(second));
      if (difference !== 0) return difference;
    }
    return 0;
  };
  const sorted = Array.from({ length: count }, (_, row) => row).sort(compare);
  const rowOfInput = new Int32Array(count);
  const distinct: number[] = [];
  sorted.forEach((row, i) => {
    if (i === 0 || compare(sorted[i - 1], row) !== 0) distinct.push(row);
    rowOfInput[row] = distinct.length - 1;
  });

  // Not the seed itself: a method that drew the same numbers would undo the shuffle.
  const place = new Random(~seed).permutation(distinct.length);
  const inputOfRow = new Int32Array(distinct.length);
  distinct.forEach((row, rank) => (inputOfRow[place[rank]] = row));
  for (let row = 0; row < count; row++) rowOfInput[row] = place[rowOfInput[row]];

  const selected = selectRows(input, inputOfRow);
  const map =
    dimension === 4
      ? joinViews(unitMap(viewOf(selected, 0)), unitMap(viewOf(selected, 1)))
      : unitMap(selected);
  const points = mapPoints(selected, map);
  points.coordinates.forEach((value, i, all) => (all[i] = Math.round(value / GRID) * GRID));
  return { points, map, rowOfInput, inputOfRow };
}

/** Centres the points and scales all axes alike, so that the typical axis spans a length of 1. */
function unitMap({ count, dimension, coordinates }: PointSet): CoordinateMap {
  const values = new Float64Array(count);
  const centre: number[] = [];
  let squaredRanges = 0;
  for (let axis = 0; axis < dimension; axis++) {
    let seen = 0;
    for (let at = axis; at < coordinates.length; at += dimension) {
      if (!Number.isNaN(coordinates[at])) values[seen++] = coordinates[at];
    }
    const trimmed = Math.floor(TRIMMED_SHARE * seen);
    const low = seen > 0 ? selectInPlace(values, seen, trimmed) : 0;
    const high = seen > 0 ? selectInPlace(values, seen, seen - 1 - trimmed) : 0;
    centre.push((low + high) / 2);
    squaredRanges += ((high - low) / (1 - 2 * TRIMMED_SHARE)) ** 2;
  }
  const scale = squaredRanges > 0 ? Math.sqrt(dimension / squaredRanges) : 1;
  return { scale, shift: centre.map((value) => -scale * value) };
}
