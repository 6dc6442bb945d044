/** Checksums of values and not of text, so that they hold however a script lays the JSON out. */
import type { PairDocument } from "../../project/document.ts";
import { crc32 } from "../bytes/checksums.ts";

export interface Checksums {
  /** While it holds, the ids name the rows that they were given to. */
  readonly rows: number;
  /** While it holds too, the history leads to this document. */
  readonly labels: number;
}

export function checksumsOf({ points, ids, labels, model }: PairDocument): Checksums {
  // Adding zero turns −0, which JSON cannot hold, into 0.
  const coordinates = points.coordinates.map((value) => value + 0);
  return {
    rows: checksumOf(coordinates, ids),
    labels: checksumOf(labels, new TextEncoder().encode(model)),
  };
}

function checksumOf(...arrays: ArrayBufferView[]): number {
  const parts = arrays.map((it) => crc32(new Uint8Array(it.buffer, it.byteOffset, it.byteLength)));
  return crc32(new Uint8Array(new Uint32Array(parts).buffer));
}
