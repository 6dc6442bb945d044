import { statedCalibration } from "../../motion/calibration.ts";
import { DEGREES_PER_RADIAN } from "../../geometry/rotation.ts";
import { type PointSet, rowOf } from "../../points.ts";
import { HUGIN_PARAMETERS, type PairDocument, type SourceImage } from "../../project/document.ts";
import { isResized, moveMatches, resizing } from "../../project/move-views.ts";
import { decodeText, textFile } from "../bytes/text.ts";
import { FormatError } from "../format-error.ts";
import type { ExistingFile, ExportRequest, WrittenFiles } from "../format.ts";
import { orientSize } from "../../orientation.ts";
import { inStoredPixels, type LinkedPhoto } from "../stored-pixels.ts";
import { parseScript } from "./read.ts";

/** Hugin's own assumption for a lens that it does not know, in degrees. */
const FIELD_OF_VIEW = 50;

/** The roll that sets a photo upright, in degrees, by EXIF orientation. */
const ROLLS: Partial<Record<number, number>> = { 3: 180, 6: 90, 8: 270 };

export function writeHugin(request: ExportRequest): WrittenFiles {
  const { name, document } = request;
  const { matches, photos } = inStoredPixels(request);
  const updated = request.existing && updateProject(request.existing, matches, photos, document);
  if (updated) return { files: [{ name, bytes: updated }] };
  const lines = [
    "# hugin project file",
    "#hugin_ptoversion 2",
    'p f2 w3000 h1500 v360 n"TIFF_m c:LZW r:CROP"',
    "m i0",
    "",
    ...photos.map((photo, view) => imageLine(photo, document, view)),
    "",
    // What the optimiser may change: the second photo's roll, pitch and yaw.
    "v r1 p1 y1",
    "v",
    "",
    ...controlPointLines(matches, [0, 1]),
  ];
  return { files: [textFile(name, lines)] };
}

function controlPointLines(matches: PointSet, [first, second]: readonly number[]): string[] {
  return Array.from({ length: matches.count }, (_, row) => {
    const [x1, y1, x2, y2] = rowOf(matches, row);
    return `c n${first} N${second} x${x1} y${y1} X${x2} Y${y2} t0`;
  });
}

/** The project with these control points between the two photos. Null if it does not hold both. */
function updateProject(
  { bytes, photoPaths }: ExistingFile,
  matches: PointSet,
  photos: readonly LinkedPhoto[],
  { sourceImages }: PairDocument,
): Uint8Array | null {
  const script = scriptIn(bytes);
  if (!script) return null;
  const plain = (path: string): string => path.replaceAll("\\", "/").replace(/^\.\//, "");
  const names = script.images.map(({ name }) => plain(name));
  // Hugin names a photo outside the project's folder by its absolute path.
  const indices = photos.map(
    ({ path }, view) =>
      [path, photoPaths[view], sourceImages[view]?.name]
        .map((name) => (name ? names.indexOf(plain(name)) : -1))
        .find((index) => index >= 0) ?? -1,
  );
  if (indices.includes(-1) || indices[0] === indices[1]) return null;
  const moves = photos.map((photo, view) => {
    const [stored, { size }] = [orientSize(photo, photo.orientation), script.images[indices[view]]];
    return size && isResized(size, stored) ? resizing(stored, size) : null;
  });
  const replaced = new Set(
    script.controlPoints
      .filter(({ isMatch, images }) => isMatch && images.every((image) => indices.includes(image)))
      .map(({ line }) => line),
  );
  const lines = script.text.replace(/\n$/, "").split("\n");
  const kept = lines.filter((_, at) => !replaced.has(at + 1));
  const place = ([...replaced].at(0) ?? lines.length + 1) - 1;
  const added = controlPointLines(moveMatches(matches, moves), indices);
  return textFile("", [...kept.slice(0, place), ...added, ...kept.slice(place)]).bytes;
}

function scriptIn(bytes: Uint8Array): (ReturnType<typeof parseScript> & { text: string }) | null {
  try {
    const { text } = decodeText(bytes);
    return { ...parseScript(text), text };
  } catch (error) {
    if (error instanceof FormatError) return null;
    throw error;
  }
}

/** The lens is that of the project that the pair came from, unless the user gave a focal length. */
function imageLine(photo: LinkedPhoto, document: PairDocument, view: number): string {
  const { width, height } = orientSize(photo, photo.orientation);
  const focal = statedCalibration(document)?.cameras[view].focal;
  const v = focal ? 2 * DEGREES_PER_RADIAN * Math.atan(width / 2 / focal) : FIELD_OF_VIEW;
  const r = ROLLS[photo.orientation] ?? 0;
  const lens = lensOf(document.sourceImages[view], width);
  const isOverruled = document.focal !== null && !lens?.f;
  const values = {
    f: 0,
    v,
    r,
    p: 0,
    y: 0,
    a: 0,
    b: 0,
    c: 0,
    d: 0,
    e: 0,
    ...lens,
    ...(isOverruled && { v }),
  };
  const fields = HUGIN_PARAMETERS.filter((letter) => letter in values).map(
    (letter) => `${letter}${values[letter]}`,
  );
  return `i w${width} h${height} ${fields.join(" ")} n"${photo.path}"`;
}

/** Its parameters for an image of this width: shift and shear are in pixels. */
function lensOf(image: SourceImage | null, width: number): SourceImage["hugin"] {
  const scale = width / (image?.size?.width ?? width);
  return Object.fromEntries(
    Object.entries(image?.hugin ?? {}).map(([letter, value]) => [
      letter,
      "degt".includes(letter) ? value * scale : value,
    ]),
  );
}
