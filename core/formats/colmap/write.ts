import { InputError } from "../../input-error.ts";
import { rowOf } from "../../points.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { COLMAP_ORIGIN, shiftPoints } from "../origin.ts";
import { inStoredPixels } from "../stored-pixels.ts";
import { checkDistinct, imageNameOf } from "./format.ts";

const DESCRIPTOR_LENGTH = 128;

/** A scale, an orientation and a descriptor, which the importer demands and matches do not need. */
const KEYPOINT_FILLER = `1 0${" 0".repeat(DESCRIPTOR_LENGTH)}`;

/** The list of matches, and beside it `<image name>.txt` for each photo, with a keypoint for each match. */
export function writeColmap(request: ExportRequest): WrittenFiles {
  const { name } = request;
  const { matches, photos } = inStoredPixels(request);
  const names = photos.map(({ path }) => imageNameOf(path));
  checkDistinct(name, names);
  checkNames(name, names);
  const points = shiftPoints(matches, COLMAP_ORIGIN);
  const rows = Array.from({ length: points.count }, (_, row) => row);
  const keypointFiles = names.map((photo, view) =>
    textFile(`${photo}.txt`, [
      `${points.count} ${DESCRIPTOR_LENGTH}`,
      ...rows.map(
        (row) =>
          `${rowOf(points, row)
            .subarray(2 * view, 2 * view + 2)
            .join(" ")} ${KEYPOINT_FILLER}`,
      ),
    ]),
  );
  const list = textFile(name, [names.join(" "), ...rows.map((row) => `${row} ${row}`), ""]);
  return { files: [list, ...keypointFiles] };
}

function checkNames(output: string, photos: readonly string[]): void {
  if (new Set([output, ...photos.map((photo) => `${photo}.txt`)]).size < 3) {
    throw new InputError(
      `${output}: COLMAP needs it and a file for each photo (${photos.join(".txt and ")}.txt) ` +
        "to have three different names. Rename one.",
    );
  }
}
