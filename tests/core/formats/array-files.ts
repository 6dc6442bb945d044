/** NumPy and MATLAB files of nested lists. */
import { zipSync } from "fflate";
import { writeV5 } from "../../../core/formats/matlab/write-v5.ts";
import { writeNpy } from "../../../core/formats/numpy/npy.ts";

type Nested = readonly (number | Nested)[];

const shapeOf = (value: Nested | number): number[] =>
  typeof value === "number" ? [] : [value.length, ...shapeOf(value[0])];

export function npz(arrays: Record<string, Nested | undefined>) {
  const entries = Object.entries(arrays).map(([name, nested = []]) => {
    const values = Float64Array.from((nested as number[]).flat(4));
    return [`${name}.npy`, writeNpy({ name, shape: shapeOf(nested), values })];
  });
  return { name: "made.npz", bytes: zipSync(Object.fromEntries(entries), { level: 0 }) };
}

export function mat(matrices: Record<string, number[][]>) {
  const arrays = Object.entries(matrices).map(([name, rows]) => ({
    name,
    shape: shapeOf(rows),
    values: Float64Array.from(rows[0].flatMap((_, column) => rows.map((row) => row[column]))),
  }));
  return { name: "made.mat", bytes: writeV5(arrays) };
}
