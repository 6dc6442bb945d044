/** The named arrays that MATLAB and NumPy files hold. */
import { damaged, listed, printable } from "../format-error.ts";

export type Numbers =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

export interface StoredArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** "number", "text", or a word for what cannot be read, such as "struct". */
  readonly kind: string;
  /** Whether the first index runs fastest, as in MATLAB, or the last, as in C. */
  readonly isColumnMajor: boolean;
  /** Unpacks the numbers, or the codes of the characters. Check the shape first: it may be huge. */
  values(): Numbers;
}

/** An array to write, with its values in the order of the format that will hold it. */
export interface OutputArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** Text must be ASCII, on which all readers agree. */
  readonly values: Float64Array | Int32Array | Uint8Array | string;
}

/** By NumPy's codes: the kind of number, then its bytes. */
const ELEMENT_TYPES = {
  f8: Float64Array,
  f4: Float32Array,
  i8: BigInt64Array,
  u8: BigUint64Array,
  i4: Int32Array,
  u4: Uint32Array,
  i2: Int16Array,
  u2: Uint16Array,
  i1: Int8Array,
  u1: Uint8Array,
};

export type ElementType = keyof typeof ELEMENT_TYPES;

export function isElementType(code: string): code is ElementType {
  return Object.hasOwn(ELEMENT_TYPES, code);
}

export function bytesPerElement(type: ElementType): number {
  return ELEMENT_TYPES[type].BYTES_PER_ELEMENT;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

export function decodeNumbers(
  bytes: Uint8Array,
  type: ElementType,
  count: number,
  littleEndian: boolean,
): Numbers {
  const width = bytesPerElement(type);
  if (bytes.length !== count * width) throw damaged("an array is not of its declared size");
  // A copy is aligned, and is ours to turn round.
  const copy = new Uint8Array(bytes);
  if (!littleEndian && width > 1) copy.reverse();
  const values = new ELEMENT_TYPES[type](copy.buffer);
  if (!littleEndian && width > 1) values.reverse();
  return withoutBigInts(values);
}

export function withoutBigInts(values: Numbers | BigInt64Array | BigUint64Array): Numbers {
  const isBig = values instanceof BigInt64Array || values instanceof BigUint64Array;
  return isBig ? Float64Array.from(values, Number) : values;
}

/** The first array with one of these names, whatever its letter case. */
export function findArray(
  arrays: readonly StoredArray[],
  ...names: string[]
): StoredArray | undefined {
  return names
    .map(
      (name) =>
        arrays.find((array) => array.name === name) ??
        arrays.find((array) => array.name.toLowerCase() === name),
    )
    .find((array) => array !== undefined);
}

/** "data (6 × 241)", or "scene (struct)". */
export function describeArray({ name, shape, kind }: StoredArray): string {
  const size = shape.length > 0 ? shape.join(" × ") : "one number";
  return `${printable(name)} (${kind === "number" ? printable(size) : kind})`;
}

export function describeArrays(arrays: readonly StoredArray[]): string {
  return listed(arrays.map(describeArray));
}
