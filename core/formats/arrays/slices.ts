/** New arrays out of parts of stored ones. */
import { checkUnpackedSize } from "../format-error.ts";
import { sizeOf, type Numbers, type StoredArray } from "./stored-array.ts";

/** How far apart in memory the neighbours along each axis lie. */
export function stridesOf({ shape, isColumnMajor }: StoredArray): number[] {
  return shape.map((_, axis) =>
    sizeOf(isColumnMajor ? shape.slice(0, axis) : shape.slice(axis + 1)),
  );
}

/** These entries along the first axis. */
export function takeEntries(array: StoredArray, entries: readonly number[]): StoredArray {
  const [length, ...inner] = array.shape;
  const size = sizeOf(inner);
  const values = (): Numbers => {
    checkUnpackedSize(entries.length * size * Float64Array.BYTES_PER_ELEMENT);
    const all = array.values();
    return new Float64Array(entries.length * size).map((_, at) =>
      array.isColumnMajor
        ? all[entries[at % entries.length] + length * Math.floor(at / entries.length)]
        : all[entries[Math.floor(at / size)] * size + (at % size)],
    );
  };
  return { ...array, shape: [entries.length, ...inner], values };
}

/** `array[entry]`, which has one axis fewer. */
export function entryOf(array: StoredArray, entry: number): StoredArray {
  const taken = array.shape[0] === 1 ? array : takeEntries(array, [entry]);
  return { ...taken, shape: array.shape.slice(1) };
}

/** The same array, unpacked at most once. */
export function remembered(array: StoredArray): StoredArray {
  let values: Numbers | undefined;
  return { ...array, values: () => (values ??= array.values()) };
}

export function listOf(name: string, values: Float64Array): StoredArray {
  const shape = [values.length];
  return { name, shape, kind: "number", isColumnMajor: false, values: () => values };
}
