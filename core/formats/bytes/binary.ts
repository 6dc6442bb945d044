/** Reading and joining raw bytes. */
import { damaged } from "../format-error.ts";

/** Reads fields one after another, and reports a file that ends too soon. */
export class ByteReader {
  private readonly view: DataView;

  constructor(
    private readonly bytes: Uint8Array,
    readonly littleEndian: boolean,
    public offset = 0,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  uint16(): number {
    return this.view.getUint16(this.skip(2), this.littleEndian);
  }

  uint32(): number {
    return this.view.getUint32(this.skip(4), this.littleEndian);
  }

  uint64(): number {
    return Number(this.view.getBigUint64(this.skip(8), this.littleEndian));
  }

  /** A view of the next bytes, not a copy. */
  take(length: number): Uint8Array {
    return this.bytes.subarray(this.skip(length), this.offset);
  }

  /** Moves on, and gives the offset that it left. */
  skip(length: number): number {
    if (this.offset < 0 || length > this.remaining) throw damaged("it ends too soon");
    this.offset += length;
    return this.offset - length;
  }
}

export function joinBytes(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    joined.set(part, offset);
    offset += part.length;
  }
  return joined;
}

/** The bytes of a typed array: little-endian on every machine that runs Node or a browser. */
export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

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

/** HDF5's signature is at the start, or after a block of the user's, such as MATLAB's header. */
const HDF5_OFFSETS = [0, 512, 1024, 2048, 4096];

export function isHdf5(bytes: Uint8Array): boolean {
  return HDF5_OFFSETS.some((offset) => headOf(bytes.subarray(offset)).startsWith("\x89HDF\r\n"));
}
