/** The codes of MAT-file version 5, from MathWorks' "MAT-File Format". */

export const HEADER_BYTES = 128;

/** A file is a run of elements, each a tag of type and length, then data padded to this. */
export const TAG_BYTES = 8;

/** The types of element. */
export const ELEMENT = {
  int8: 1,
  uint8: 2,
  int16: 3,
  uint16: 4,
  int32: 5,
  uint32: 6,
  single: 7,
  double: 9,
  int64: 12,
  uint64: 13,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
  utf32: 18,
} as const;

/** The classes of array. Those from `double` to `uint64` are numeric. */
export const CLASS = {
  cell: 1,
  struct: 2,
  char: 4,
  sparse: 5,
  double: 6,
  uint8: 9,
  uint64: 15,
} as const;

export function paddingAfter(length: number): number {
  return (TAG_BYTES - (length % TAG_BYTES)) % TAG_BYTES;
}
