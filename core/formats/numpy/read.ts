import {
  ERR_ENCRYPTED,
  ERR_UNSUPPORTED_COMPRESSION,
  Uint8ArrayReader,
  ZipReader,
} from "@zip.js/zip.js/lib/zip-core-custom.js";
import { splitBatch } from "../arrays/batches.ts";
import { ARRAYS_ADVICE, findPoints } from "../arrays/find-points.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, type StoredArray } from "../arrays/stored-array.ts";
import { type FoundPoints, readTracks } from "../arrays/coordinates.ts";
import { headOf } from "../bytes/binary.ts";
import { choosePair } from "../choose-pair.ts";
import type { Choice, Contents, NamedBytes, ReadContext } from "../format.ts";
import { checkUnpackedSize, damaged, FormatError } from "../format-error.ts";
import { PICKLE, readNpy } from "./npy.ts";

/** Entries are only read into memory, so any name is safe. */
const ZIP_OPTIONS = { checkCrc32: true, useWebWorkers: false, strictness: "tolerant" } as const;

export async function readNumpy(
  { bytes }: NamedBytes,
  context: ReadContext,
): Promise<Contents | Choice> {
  const arrays = await listArrays(bytes);
  const pickles = arrays.filter(({ kind }) => kind === PICKLE);
  // One object by itself is how `savez` keeps a `None`, such as vismatch's when it finds no H.
  if (pickles.some(({ shape }) => shape.length > 0)) throw refusalOf(pickles);
  const batch = splitBatch(arrays.filter(({ kind }) => kind !== PICKLE));
  const find = (pair: readonly StoredArray[], warn = context.warn): FoundPoints => {
    const found = pointsAmong(pair, { ...context, warn });
    if (found) return found;
    if (pickles.length > 0) throw refusalOf(pickles);
    throw new FormatError(
      `it holds ${describeArrays(arrays)}. Expected mkpts0 and mkpts1 (each N × 2), or ` +
        `keypoints0, keypoints1 and matches. ${ARRAYS_ADVICE}`,
    );
  };
  let [chosen] = batch;
  if (batch.length > 1) {
    const pairs = batch.map((pair, at) => ({
      key: String(at + 1),
      title: `Pair ${at + 1} of the batch`,
      matchCount: find(pair, () => {}).points.count,
    }));
    const pair = choosePair(pairs, context);
    if (!pair) return { kind: "choice", pairs };
    chosen = batch[pairs.indexOf(pair)];
  }
  const { points, lists } = find(chosen);
  if (pickles.length > 0) context.warn(`${describeArrays(pickles)} could not be read.`);
  const isSuperGlue = findArray(arrays, "match_confidence") && findArray(arrays, "matches");
  if (isSuperGlue && !context.matchedSize) {
    context.warn(
      "SuperGlue's points are in the pixels of the photos as it resized them, 640x480 by default. " +
        "To scale them to the originals, give that size with --matched-size.",
    );
  }
  return { points, ...(await readAnnotations(lists, points.count, context)) };
}

function refusalOf(pickles: readonly StoredArray[]): FormatError {
  return new FormatError(
    `it holds ${describeArrays(pickles)}. Loading a pickle can run code, so Pairfit refuses ` +
      "object arrays. Save arrays of plain numbers.",
  );
}

function pointsAmong(arrays: readonly StoredArray[], context: ReadContext): FoundPoints | null {
  const tracks = context.arrays === undefined && findArray(arrays, "tracks");
  return tracks
    ? { points: readTracks(tracks, ["points", "frames", "axes"]), lists: arrays }
    : findPoints(arrays, { ...context, firstIndex: 0 });
}

async function listArrays(bytes: Uint8Array): Promise<StoredArray[]> {
  if (!headOf(bytes).startsWith("PK")) return [readNpy({ name: "data", bytes })];
  const entries = await new ZipReader(new Uint8ArrayReader(bytes), ZIP_OPTIONS)
    .getEntries()
    .catch(refuseArchive);
  // zip.js stops as soon as an entry outgrows the size that it declares.
  checkUnpackedSize(entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0));
  const arrays: StoredArray[] = [];
  for (const entry of entries) {
    if (entry.directory || !entry.filename.endsWith(".npy")) continue;
    const content = await entry.arrayBuffer().catch(refuseArchive);
    arrays.push(readNpy({ name: entry.filename, bytes: new Uint8Array(content) }));
  }
  if (arrays.length > 0) return arrays;
  throw new FormatError(
    entries.some(({ filename }) => filename.endsWith("/data.pkl"))
      ? "it is a pickle from torch.save. Save the tensors with numpy.savez instead."
      : "it is a zip archive with no NumPy arrays in it. Unpack it first.",
  );
}

function refuseArchive(error: Error): never {
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) throw error;
  throw [ERR_ENCRYPTED, ERR_UNSUPPORTED_COMPRESSION].includes(error.message)
    ? new FormatError("it is encrypted, or compressed in a way that numpy.savez does not use.")
    : damaged(`zip: ${error.message}`);
}
