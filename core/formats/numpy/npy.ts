/** One array in NumPy's `.npy` format: a signature, a Python dictionary as text, and the values. */
import {
  bytesPerElement,
  decodeNumbers,
  fromHalves,
  isElementType,
  sizeOf,
  type ElementType,
  type OutputArray,
  type StoredArray,
} from "../arrays/stored-array.ts";
import { ByteReader, bytesOf, joinBytes, latin1 } from "../bytes/binary.ts";
import type { ZipEntry } from "../bytes/zip.ts";
import { damaged, printable } from "../format-error.ts";

const SIGNATURE = "\x93NUMPY";

/** NumPy itself refuses a header of more than 10,000 bytes. */
const MAX_HEADER_BYTES = 10_240;

/** The values start at a multiple of this. */
const ALIGNMENT = 64;

/** Types that are stored as another: booleans, half floats, and text of 4-byte or 1-byte characters. */
const STORED_AS: Partial<Record<string, ElementType>> = { b1: "u1", f2: "u2", U: "u4", S: "u1" };

/** The kind of an array of Python objects. Loading a pickle can run code, so it is never done. */
export const PICKLE = "pickled Python objects";

export function readNpy(entry: ZipEntry): StoredArray {
  const name = entry.name.replace(/\.npy$/, "");
  const reader = new ByteReader(entry.head(MAX_HEADER_BYTES), true);
  if (latin1(reader.take(SIGNATURE.length)) !== SIGNATURE)
    throw damaged(`${printable(name)} is not an array`);
  const [version] = reader.take(2);
  const header = latin1(reader.take(version === 1 ? reader.uint16() : reader.uint32()));
  const lengths = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (lengths === undefined) throw damaged(`${printable(name)} has no shape`);
  const [, order, letter = "", digits] = /'descr':\s*'([<>|=]?)(\w)(\d*)'/.exec(header) ?? [];

  const isText = letter === "U" || letter === "S";
  const code = isText ? letter : letter + digits;
  const type = STORED_AS[code] ?? (isElementType(code) ? code : null);
  const shape = [...(lengths.match(/\d+/g) ?? []), ...(isText ? [digits] : [])].map(Number);
  const unreadable = letter === "O" ? PICKLE : "records or other data";
  return {
    name,
    shape,
    kind: type === null ? unreadable : isText ? "text" : "number",
    isColumnMajor: /'fortran_order':\s*True/.test(header),
    values() {
      if (type === null || entry.size !== reader.offset + sizeOf(shape) * bytesPerElement(type)) {
        throw damaged(`${printable(name)} is not of its declared size`);
      }
      const data = entry.whole().subarray(reader.offset);
      const values = decodeNumbers(data, type, sizeOf(shape), order !== ">");
      return code === "f2" ? fromHalves(values) : values;
    },
  };
}

export function writeNpy({ shape, values }: OutputArray): Uint8Array {
  const [type, data] = encode(values);
  const lengths = typeof values === "string" ? "" : shape.map((length) => `${length},`).join(" ");
  const dictionary = `{'descr': '${type}', 'fortran_order': False, 'shape': (${lengths}), }`;
  const lead = Uint8Array.from(`${SIGNATURE}\x01\0`, (letter) => letter.charCodeAt(0));
  const leadBytes = lead.length + Uint16Array.BYTES_PER_ELEMENT;
  const length = Math.ceil((leadBytes + dictionary.length + 1) / ALIGNMENT) * ALIGNMENT - leadBytes;
  const header = new TextEncoder().encode(`${dictionary.padEnd(length - 1)}\n`);
  return joinBytes([lead, bytesOf(Uint16Array.of(length)), header, bytesOf(data)]);
}

function encode(values: OutputArray["values"]): [type: string, data: ArrayBufferView] {
  if (typeof values === "string") {
    return [`<U${values.length}`, Uint32Array.from(values, (letter) => letter.charCodeAt(0))];
  }
  if (values instanceof Uint8Array) return ["|u1", values];
  return [values instanceof Int32Array ? "<i4" : "<f8", values];
}
