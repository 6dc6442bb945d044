/** Arrays that hold a table: a list for each of its columns, or a matrix with a fifth column. */
import type { ReadContext } from "../format.ts";
import { checkRowCount } from "../format-error.ts";
import { isWhole, looksLikeLabels } from "../table/guess-columns.ts";
import { matrixShape, readingsOf, readVector, vectorLength } from "./matrix.ts";
import { listOf } from "./slices.ts";
import { describeArray, findArray, type StoredArray } from "./stored-array.ts";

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

/** N × 5 as N × 4 and its labels or scores, told apart as a table's are. Null for anything else. */
export function splitFifthColumn(matrix: StoredArray, { warn }: ReadContext): Arrays | null {
  const rows = Math.max(...matrixShape(matrix)) > 6 ? readingsOf(matrix, [5]).at(0) : undefined;
  if (!rows) return null;
  const fifth = rows.coordinates.filter((_, at) => at % 5 === 4);
  const areLabels = looksLikeLabels(fifth);
  if (!areLabels && isWhole(fifth)) return null;
  if (!areLabels) warn(`the fifth column of ${describeArray(matrix)} was read as scores.`);
  const coordinates = rows.coordinates.filter((_, at) => at % 5 < 4);
  return [
    { ...listOf(matrix.name, coordinates), shape: [rows.count, 4] },
    listOf(areLabels ? "label" : "score", fifth),
  ];
}
