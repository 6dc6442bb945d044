/** MAT-file version 4: matrices one after another, each behind five integers and its name. */
import {
  bytesPerElement,
  decodeNumbers,
  type ElementType,
  type StoredArray,
} from "../arrays/stored-array.ts";
import { ByteReader, latin1 } from "../bytes/binary.ts";
import { FormatError } from "../format-error.ts";

/** By the tens digit of a matrix's type, and by its units digit. */
const PRECISIONS: readonly ElementType[] = ["f8", "f4", "i4", "i2", "u2", "u1"];
const KINDS = ["number", "text", "sparse"];

const MAX_NAME_BYTES = 256;

export function readV4(bytes: Uint8Array): StoredArray[] {
  // The type is under 100 in a little-endian file, and 1000 more in a big-endian one.
  const littleEndian = new ByteReader(bytes, true).uint32() < 100;
  const reader = new ByteReader(bytes, littleEndian);
  const arrays: StoredArray[] = [];
  while (reader.remaining > 0) {
    const [type, rows, columns, isComplex, nameBytes] = Array.from({ length: 5 }, () =>
      reader.uint32(),
    );
    const digits = littleEndian ? type : type - 1000;
    const precision = PRECISIONS[Math.floor(digits / 10)];
    const kind = KINDS[digits % 10];
    if (!precision || !kind || nameBytes === 0 || nameBytes > MAX_NAME_BYTES) {
      throw new FormatError("it is not a MAT file, or it is damaged. Save it again with save -v7.");
    }
    const name = latin1(reader.take(nameBytes).subarray(0, -1));
    const data = reader.take(rows * columns * bytesPerElement(precision));
    if (isComplex) reader.skip(data.length);
    arrays.push({
      name,
      shape: [rows, columns],
      kind: isComplex ? "complex" : kind,
      isColumnMajor: true,
      values: () => decodeNumbers(data, precision, rows * columns, littleEndian),
    });
  }
  return arrays;
}
