import { splitBatch } from "../arrays/batches.ts";
import { ARRAYS_ADVICE, findPoints } from "../arrays/find-points.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, type StoredArray } from "../arrays/stored-array.ts";
import type { FoundPoints } from "../arrays/coordinates.ts";
import { headOf } from "../bytes/binary.ts";
import { listZip } from "../bytes/zip.ts";
import { choosePair } from "../choose-pair.ts";
import type { Choice, Contents, NamedBytes, ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import { PICKLE, readNpy } from "./npy.ts";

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
    const found = findPoints(pair, { ...context, warn, firstIndex: 0 });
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

export async function listArrays(bytes: Uint8Array): Promise<StoredArray[]> {
  if (!headOf(bytes).startsWith("PK")) {
    const head = (length: number): Uint8Array => bytes.subarray(0, length);
    return [readNpy({ name: "data", size: bytes.length, head, whole: () => bytes })];
  }
  const entries = await listZip(bytes);
  const arrays = entries.filter(({ name }) => name.endsWith(".npy"));
  if (arrays.length > 0) return arrays.map(readNpy);
  throw new FormatError(
    entries.some(({ name }) => name.endsWith("/data.pkl"))
      ? "it is a pickle from torch.save. Save the tensors with numpy.savez instead."
      : "it is a zip archive with no NumPy arrays in it. Unpack it first.",
  );
}
