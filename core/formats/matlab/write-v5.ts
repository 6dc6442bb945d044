import { Zlib } from "fflate";
import type { OutputArray } from "../arrays/stored-array.ts";
import { bytesOf, joinBytes } from "../bytes/binary.ts";
import { CLASS, ELEMENT, HEADER_BYTES, paddingAfter } from "./v5.ts";

/** Photos and coordinates gain little from higher levels, which take far longer. */
const COMPRESSION_LEVEL = 1;

const PIECE_BYTES = 2 ** 20;

/** One compressed variable, in pieces. */
export type Packed = readonly Uint8Array[];

/** A little-endian, compressed file, as `save -v7` writes. */
export function writeV5(arrays: readonly (OutputArray | Packed)[]): Uint8Array {
  // After the text come an unused offset, the version and the byte order.
  const ending = "\0".repeat(8) + "\0\x01IM";
  const header = "MATLAB 5.0 MAT-file, written by Pairfit".padEnd(HEADER_BYTES - ending.length);
  const variables = arrays.flatMap((array) => ("name" in array ? pack(array) : array));
  return joinBytes([new TextEncoder().encode(header + ending), ...variables]);
}

/** It is streamed, so that a photo is never copied whole. */
export function pack(array: OutputArray): Packed {
  const packed: Uint8Array[] = [];
  const stream = new Zlib({ level: COMPRESSION_LEVEL }, (piece) => packed.push(piece));
  for (const part of matrixElement(array)) {
    for (let at = 0; at < part.length; at += PIECE_BYTES) {
      stream.push(part.subarray(at, at + PIECE_BYTES));
    }
  }
  stream.push(new Uint8Array(), true);
  return [tag(ELEMENT.compressed, lengthOf(packed)), ...packed];
}

function lengthOf(parts: readonly Uint8Array[]): number {
  return parts.reduce((sum, part) => sum + part.length, 0);
}

function matrixElement({ name, shape, values }: OutputArray): Uint8Array[] {
  const [arrayClass, type, data] = encode(values);
  const parts = [
    ...element(ELEMENT.uint32, Uint32Array.of(arrayClass, 0)),
    ...element(ELEMENT.int32, new Int32Array(shape)),
    ...element(ELEMENT.int8, new TextEncoder().encode(name)),
    ...element(type, data),
  ];
  return [tag(ELEMENT.matrix, lengthOf(parts)), ...parts];
}

/** Labels become doubles, which is what MATLAB code expects to index and count with. */
function encode(
  values: OutputArray["values"],
): [arrayClass: number, type: number, data: ArrayBufferView] {
  if (typeof values === "string") {
    return [CLASS.char, ELEMENT.uint16, Uint16Array.from(values, (letter) => letter.charCodeAt(0))];
  }
  if (values instanceof Uint8Array) return [CLASS.uint8, ELEMENT.uint8, values];
  return [CLASS.double, ELEMENT.double, new Float64Array(values)];
}

function element(type: number, data: ArrayBufferView): Uint8Array[] {
  return [tag(type, data.byteLength), bytesOf(data), new Uint8Array(paddingAfter(data.byteLength))];
}

function tag(type: number, length: number): Uint8Array {
  return bytesOf(Uint32Array.of(type, length));
}
