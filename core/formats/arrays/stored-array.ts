/** The named arrays of MATLAB, NumPy and OpenCV files: decoding, slicing, and reading as rows. */
import { getFloat16 } from "@petamoriken/float16";
import { firstBadCoordinate, pointSet, type PointSet } from "../../points.ts";
import {
  checkRowCount,
  checkUnpackedSize,
  damaged,
  FormatError,
  listed,
  printable,
} from "../format-error.ts";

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

const MAX_CODE_POINT = 0x10ffff;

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
  // A copy is aligned, and its byte order can be swapped in place.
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

/** From little-endian 16-bit floats. */
export function fromHalves({ buffer, byteOffset, byteLength }: ArrayBufferView): Float32Array {
  const view = new DataView(buffer, byteOffset, byteLength);
  return new Float32Array(byteLength / 2).map((_, at) => getFloat16(view, 2 * at, true));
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

/** The stride of each axis, in elements. */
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

/** The same array, with its values decoded at most once. */
export function memoised(array: StoredArray): StoredArray {
  let values: Numbers | undefined;
  return { ...array, values: () => (values ??= array.values()) };
}

export function listOf(name: string, values: Float64Array): StoredArray {
  const shape = [values.length];
  return { name, shape, kind: "number", isColumnMajor: false, values: () => values };
}

/** A list of strings in the form that NumPy and MATLAB keep it in: a padded row of codes for each. */
export function textListOf(name: string, texts: readonly string[]): StoredArray {
  const width = texts.reduce((most, { length }) => Math.max(most, length), 0);
  const values = (): Numbers => {
    checkUnpackedSize(texts.length * width * Uint16Array.BYTES_PER_ELEMENT);
    return new Uint16Array(texts.length * width).map(
      (_, at) => texts[Math.floor(at / width)].charCodeAt(at % width) || 0,
    );
  };
  return { name, shape: [texts.length, width], kind: "text", isColumnMajor: false, values };
}

/** The rows of an array of text, without their padding. Bytes are taken for UTF-8. */
export function readTexts(array: StoredArray): string[] {
  const count = sizeOf(array.shape.slice(0, -1));
  const width = array.shape.at(-1) ?? 0;
  checkRowCount(count);
  const values = array.values();
  return Array.from({ length: count }, (_, row) => {
    const codes = Array.from(
      { length: width },
      (_, at) => values[array.isColumnMajor ? row + at * count : row * width + at],
    ).filter((code) => Number.isInteger(code) && code > 0 && code <= MAX_CODE_POINT);
    const text =
      values instanceof Uint8Array
        ? new TextDecoder().decode(Uint8Array.from(codes))
        : codes.map((code) => String.fromCodePoint(code)).join("");
    return text.trim();
  });
}

export function wrongShape(array: StoredArray, expected: string): FormatError {
  return new FormatError(`it holds ${describeArray(array)}, where ${expected} was expected.`);
}

/** The shape without the leading axes of length 1 that a batch of one leaves. */
export function matrixShape({ shape }: StoredArray): readonly number[] {
  return shape.length > 2 && sizeOf(shape.slice(0, -2)) === 1 ? shape.slice(-2) : shape;
}

/**
 * Each way to read a matrix as rows of one of these widths: none, one, or for a small matrix two.
 * The one whose rows are contiguous in memory is the format's convention, and comes first.
 */
export function rowLayoutsOf(array: StoredArray, widths: readonly number[]): PointSet[] {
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
  const at = firstBadCoordinate(points);
  if (at < 0) return points;
  const row = Math.floor(at / points.dimension) + 1;
  throw new FormatError(`entry ${row} of ${name} has ${points.coordinates[at]} as a coordinate.`);
}
