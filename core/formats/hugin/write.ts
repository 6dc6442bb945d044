import { statedCalibration } from "../../motion/calibration.ts";
import { DEGREES_PER_RADIAN } from "../../motion/rotation.ts";
import { rowOf } from "../../points.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { orientSize } from "../../orientation.ts";
import { inStoredPixels, type LinkedPhoto } from "../stored-pixels.ts";

/** Hugin's own assumption for a lens that it does not know, in degrees. */
const FIELD_OF_VIEW = 50;

/** The roll that sets a photo upright, in degrees, by EXIF orientation. */
const ROLLS: Partial<Record<number, number>> = { 3: 180, 6: 90, 8: 270 };

export function writeHugin(request: ExportRequest): WrittenFiles {
  const { name, document } = request;
  const { matches, photos } = inStoredPixels(request);
  const cameras = statedCalibration(document)?.cameras;
  const controlPoints = Array.from({ length: matches.count }, (_, row) => {
    const [x1, y1, x2, y2] = rowOf(matches, row);
    return `c n0 N1 x${x1} y${y1} X${x2} Y${y2} t0`;
  });
  const lines = [
    "# hugin project file",
    "#hugin_ptoversion 2",
    'p f2 w3000 h1500 v360 n"TIFF_m c:LZW r:CROP"',
    "m i0",
    "",
    ...photos.map((photo, view) => imageLine(photo, cameras?.[view].focal)),
    "",
    // What the optimiser may change: the second photo's roll, pitch and yaw.
    "v r1 p1 y1",
    "v",
    "",
    ...controlPoints,
  ];
  return { files: [textFile(name, lines)] };
}

function imageLine(photo: LinkedPhoto, focal?: number): string {
  const { width, height } = orientSize(photo, photo.orientation);
  const roll = ROLLS[photo.orientation] ?? 0;
  const view = focal ? 2 * DEGREES_PER_RADIAN * Math.atan(width / 2 / focal) : FIELD_OF_VIEW;
  return `i w${width} h${height} f0 v${view} r${roll} p0 y0 a0 b0 c0 d0 e0 n"${photo.path}"`;
}
