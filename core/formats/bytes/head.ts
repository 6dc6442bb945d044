/** Enough for any signature; the longest is a MAT file's header. */
const HEAD_BYTES = 128;

/** One character for each byte. */
export function latin1(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** The start of a file, for recognising it. */
export function headOf(bytes: Uint8Array): string {
  return latin1(bytes.subarray(0, HEAD_BYTES));
}
