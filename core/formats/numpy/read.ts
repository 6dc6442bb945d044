import { findPoints } from "../arrays/find-points.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, type StoredArray } from "../arrays/stored-array.ts";
import { readTracks } from "../arrays/tracks.ts";
import { headOf } from "../bytes/head.ts";
import { listZip } from "../bytes/zip.ts";
import type { Contents, NamedBytes, ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import { readIndexedMatches } from "./indexed-matches.ts";
import { PICKLE, readNpy } from "./npy.ts";

export async function readNumpy({ bytes }: NamedBytes, context: ReadContext): Promise<Contents> {
  const arrays = listArrays(bytes);
  const pickles = arrays.filter(({ kind }) => kind === PICKLE);
  if (pickles.length > 0) {
    throw new FormatError(
      `it holds ${describeArrays(pickles)}. Loading a pickle can run code, so Pairfit refuses ` +
        "object arrays. Save arrays of plain numbers.",
    );
  }
  const indexed = readIndexedMatches(arrays, context);
  if (indexed) {
    const labels = arrays.filter(({ name }) => /^(labels?|gt)$/.test(name));
    return { ...(await readAnnotations(labels, indexed.points.count, context)), ...indexed };
  }
  const tracks = findArray(arrays, "tracks");
  const points = tracks ? readTracks(tracks, ["points", "frames", "axes"]) : findPoints(arrays);
  if (!points) {
    throw new FormatError(
      `it holds ${describeArrays(arrays)}. Expected mkpts0 and mkpts1 (each N × 2), ` +
        "or keypoints0, keypoints1 and matches as SuperGlue and LightGlue give them.",
    );
  }
  return { points, ...(await readAnnotations(arrays, points.count, context)) };
}

function listArrays(bytes: Uint8Array): StoredArray[] {
  if (!headOf(bytes).startsWith("PK")) {
    const head = (length: number): Uint8Array => bytes.subarray(0, length);
    return [readNpy({ name: "data", size: bytes.length, head, whole: () => bytes })];
  }
  const entries = listZip(bytes).filter(({ name }) => name.endsWith(".npy"));
  if (entries.length > 0) return entries.map(readNpy);
  throw new FormatError("it is a zip archive with no NumPy arrays in it. Unpack it first.");
}
