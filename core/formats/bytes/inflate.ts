/** zlib's inflate into a buffer of fixed size, so that no file unpacks to more than it declares. */
import { Z_FINISH, Z_STREAM_END, zlibInflate, zlibInflateInit2, ZStream } from "pako";
import { damaged } from "../format-error.ts";

/** zlib's `windowBits`. A zlib stream has a checksum, which is verified; a raw one has none. */
const WINDOW_BITS = { zlib: 15, raw: -15 };

type Framing = keyof typeof WINDOW_BITS;

/** The first `size` bytes, or fewer if the stream ends or is corrupt before that. */
export function inflateHead(input: Uint8Array, size: number, framing: Framing): Uint8Array {
  return inflate(input, size, framing).bytes;
}

export function inflateExactly(input: Uint8Array, size: number, framing: Framing): Uint8Array {
  const { bytes, hasEnded } = inflate(input, size, framing);
  if (hasEnded && bytes.length === size) return bytes;
  throw damaged("compressed data is corrupt or not of its declared size");
}

function inflate(
  input: Uint8Array,
  size: number,
  framing: Framing,
): { bytes: Uint8Array; hasEnded: boolean } {
  const output = new Uint8Array(size);
  const stream = new ZStream();
  Object.assign(stream, { input, avail_in: input.length, output, avail_out: size });
  zlibInflateInit2(stream, WINDOW_BITS[framing]);
  const hasEnded = zlibInflate(stream, Z_FINISH) === Z_STREAM_END;
  return { bytes: output.subarray(0, stream.total_out), hasEnded };
}
