import { findPoints } from "../arrays/find-points.ts";
import { readAnnotations } from "../arrays/read-annotations.ts";
import { describeArrays, findArray, type StoredArray } from "../arrays/stored-array.ts";
import { readTracks } from "../arrays/tracks.ts";
import { headOf } from "../bytes/head.ts";
import { stemOf } from "../file-name.ts";
import type { Contents, NamedBytes, PhotoSource, ReadContext } from "../format.ts";
import { FormatError } from "../format-error.ts";
import { shiftPoints } from "../origin.ts";
import { originFor } from "./origin.ts";
import { toImage } from "./images.ts";
import { readV4 } from "./read-v4.ts";
import { readV5 } from "./read-v5.ts";

/** Version 7.3 has HDF5's signature behind a header of MATLAB's; plain HDF5 starts with it. */
const HDF5_STARTS = [512, 0];

export async function readMat(
  { name, bytes }: NamedBytes,
  context: ReadContext,
): Promise<Contents> {
  const read = (arrays: readonly StoredArray[]): Promise<Contents> =>
    readArrays(arrays, stemOf(name), context);
  if (HDF5_STARTS.some((start) => headOf(bytes.subarray(start)).startsWith("\x89HDF\r\n")))
    return (await import("./read-v73.ts")).withV73(bytes, read);
  // Version 5 starts with text, and version 4 with a small number.
  return read(bytes.subarray(0, 4).includes(0) ? readV4(bytes) : readV5(bytes));
}

async function readArrays(
  arrays: readonly StoredArray[],
  stem: string,
  context: ReadContext,
): Promise<Contents> {
  // Hopkins155 has pixels in `y`; its `x` is the same tracks, normalised.
  const tracks = findArray(arrays, "y");
  const points =
    tracks?.shape.length === 3
      ? readTracks(tracks, ["axes", "points", "frames"])
      : findPoints(arrays);
  if (!points) {
    throw new FormatError(
      `it holds ${describeArrays(arrays)}. Expected data (6 × N) as in AdelaideRMF, ` +
        "or y (3 × points × frames) as in Hopkins155.",
    );
  }
  const photo = (view: number): PhotoSource | null => {
    const array = context.photos === false ? undefined : findArray(arrays, `img${view}`);
    const image = array && toImage(array, context);
    return image ? { kind: "embedded", name: `${stem}${view}.png`, image } : null;
  };
  return {
    points: shiftPoints(points, -originFor(points.dimension)),
    ...(await readAnnotations(arrays, points.count, context)),
    photoSources: [photo(1), photo(2)],
  };
}
