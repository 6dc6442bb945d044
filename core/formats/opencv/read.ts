import { findPoints } from "../arrays/find-points.ts";
import { ARRAYS_ADVICE } from "../arrays/found.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, type StoredArray } from "../arrays/stored-array.ts";
import { readTracks } from "../arrays/tracks.ts";
import { decodeText } from "../bytes/text.ts";
import type { Contents, NamedBytes, ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import { listStorage } from "./storage.ts";

export async function readOpenCv({ bytes }: NamedBytes, context: ReadContext): Promise<Contents> {
  const { text } = decodeText(bytes, context.encoding);
  const arrays = listStorage(text);
  const areTracks = context.arrays === undefined && /^model: "motion"$/m.test(text);
  const tracks = areTracks && findArray(arrays, "points");
  const found = tracks
    ? { points: readTracks(inFrames(tracks), ["points", "frames", "axes"]), lists: arrays }
    : findPoints(arrays, { ...context, firstIndex: 0 });
  if (!found) {
    throw new FormatError(
      `it holds ${describeArrays(arrays)}. Expected points1 and points2, or keypoints1, ` +
        `keypoints2 and matches. ${ARRAYS_ADVICE}`,
    );
  }
  const { points, lists } = found;
  return { points, ...(await readAnnotations(lists, points.count, context)) };
}

/** Pairfit writes a track as one row. */
function inFrames(tracks: StoredArray): StoredArray {
  const [count, width, channels] = tracks.shape;
  return channels || width % 2 ? tracks : { ...tracks, shape: [count, width / 2, 2] };
}
