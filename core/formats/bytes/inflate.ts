import { Inflate } from "fflate";
import { damaged } from "../format-error.ts";
import { joinBytes } from "./binary.ts";

/** Deflate packs at most about 1,032 bytes into one. */
const MAX_RATIO = 1_032;

/** Packed bytes to unpack between checks of the size: at most 33 MB come out of them. */
const STEP_BYTES = 32_768;

/** The start of a raw deflate stream: `length` bytes, or all of it if it is shorter. */
export function inflateHead(packed: Uint8Array, length: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  let total = 0;
  for (const chunk of inflateSteps(packed, length)) {
    chunks.push(chunk.subarray(0, length - total));
    total += chunk.length;
    if (total >= length) break;
  }
  return joinBytes(chunks);
}

/** A whole raw deflate stream. It stops as soon as it outgrows the size that its file declared. */
export function inflateExactly(packed: Uint8Array, size: number): Uint8Array {
  const mismatch = damaged("compressed data is not of its declared size");
  if (size > packed.length * MAX_RATIO) throw mismatch;
  const bytes = new Uint8Array(size);
  let total = 0;
  for (const chunk of inflateSteps(packed, STEP_BYTES)) {
    if (total + chunk.length > size) throw mismatch;
    bytes.set(chunk, total);
    total += chunk.length;
  }
  if (total < size) throw mismatch;
  return bytes;
}

function* inflateSteps(packed: Uint8Array, step: number): Generator<Uint8Array> {
  const chunks: Uint8Array[] = [];
  const stream = new Inflate((chunk) => void chunks.push(chunk));
  for (let start = 0; start < packed.length; start += step) {
    try {
      stream.push(packed.subarray(start, start + step), start + step >= packed.length);
    } catch {
      throw damaged("compressed data does not unpack");
    }
    yield* chunks.splice(0);
  }
}
