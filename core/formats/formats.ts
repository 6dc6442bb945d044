/** The list of formats, and the one way to read or write a file in any of them. */
import { InputError } from "../input-error.ts";
import { FRESH_HISTORY, historyAfter } from "../project/history.ts";
import { headOf } from "./bytes/binary.ts";
import { colmap, colmapDatabase } from "./colmap/format.ts";
import { colmapModel } from "./colmap/model-files.ts";
import { png, svg } from "./figure/format.ts";
import { baseName, extensionOf } from "./file-name.ts";
import { blameFile, FormatError } from "./format-error.ts";
import type {
  ExportSubject,
  Format,
  NamedBytes,
  Reading,
  ReadNeeds,
  ReadOptions,
  WritableFormat,
} from "./format.ts";
import { hdf5 } from "./hdf5/format.ts";
import { hugin } from "./hugin/format.ts";
import { leftOut } from "./left-out.ts";
import { coco, labelme, mask } from "./masks/format.ts";
import { matlab } from "./matlab/format.ts";
import { numpy } from "./numpy/format.ts";
import { opencv, openCvStorage } from "./opencv/format.ts";
import { aligned, front, rectified } from "./pictures/format.ts";
import { ply } from "./ply/format.ts";
import { project } from "./project/format.ts";
import { qgis } from "./qgis/format.ts";
import { progressiveX, table } from "./table/format.ts";
import { toDocument } from "./to-document.ts";
import { checkNotVideo } from "./video.ts";

/** Each entry is light: a format loads its parser and its libraries when it is first used. */
export const FORMATS: readonly Format[] = [
  colmapModel,
  project,
  table,
  matlab,
  progressiveX,
  numpy,
  hdf5,
  colmap,
  colmapDatabase,
  hugin,
  qgis,
  opencv,
  openCvStorage,
  ply,
  aligned,
  front,
  rectified,
  png,
  svg,
  mask,
  labelme,
  coco,
];

/** Reads a file in any format. Throws an `InputError` that names the file if it cannot. */
export async function readPair(
  file: NamedBytes,
  options: ReadOptions = {},
  needs: ReadNeeds = {},
): Promise<Reading> {
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(`${file.name}: ${message}`);
  const context = { ...options, ...needs, warn };
  try {
    // A binary model has no signature, and starts with a count that may look like any.
    const foreign = colmapModel.recognises?.(file) ? undefined : explainForeignFile(file);
    if (foreign) throw new FormatError(foreign);
    const format = FORMATS.find((candidate) => candidate.recognises?.(file)) ?? table;
    const found = await (format.read ?? table.read)(file, context);
    if ("pairs" in found) return found;
    const {
      photoSources = [null, null],
      history: stored = FRESH_HISTORY,
      origin,
      labelNumbers,
      ...contents
    } = found;
    const document = await toDocument(contents, context);
    const history = document.model === contents.model ? stored : historyAfter(stored);
    const pair = { document, history, photoSources, origin, labelNumbers };
    return { kind: "pair", format: format.name, ...pair, warnings };
  } catch (error) {
    throw blameFile(file.name, error);
  }
}

/** What the pair has that a file of this format would lack. */
export function leftOutBy(
  format: Pick<Format, "holds" | "photos">,
  { document, photos }: ExportSubject,
): string[] {
  const lacksPixels =
    format.photos === "embedded" && document.photos.some((photo, view) => photo && !photos[view]);
  const holds = format.holds(document).filter((part) => !(lacksPixels && part === "photos"));
  return leftOut(document, holds);
}

function writableOf({ write, ...format }: Format): WritableFormat[] {
  if (!write) return [];
  const checked: WritableFormat["write"] = async (request) => {
    const refusal = format.refuses?.(request);
    if (refusal) throw new InputError(`${request.name}: ${refusal}`);
    const { files, leftOut: missing = [] } = await write(request);
    return { files, leftOut: [...leftOutBy(format, request), ...missing] };
  };
  return [{ ...format, write: checked }];
}

/** Endings of other programs' files, which no export may have unless its format lists them. */
const FOREIGN_ENDINGS =
  /^\.(gif|webp|avif|hei[cf]|tiff?|bmp|p[gpn]m|pdf|eps|xml|html?|xlsx?|zip|gz|h5|hdf5|pkl)$/;

function writtenEndings({ extensions, readOnlyExtensions }: Omit<Format, "write">): string[] {
  return extensions.filter((ending) => !readOnlyExtensions?.includes(ending));
}

/** Throws if the name promises another kind of file. An ending that means nothing is free. */
function checkEnding(fileName: string, format: WritableFormat, implied?: string): void {
  const extension = extensionOf(baseName(fileName));
  const own = writtenEndings(format);
  const isKnown =
    FOREIGN_ENDINGS.test(extension) ||
    FORMATS.some(({ extensions }) => extensions.some((it) => extensionOf(it) === extension));
  const isOfType = [...own.map(extensionOf), ...(format.alsoEndsIn ?? [])].includes(extension);
  // `.png` may be any picture, but `.mask.png` is a mask.
  const isOfKind = !implied || implied === extension || own.includes(implied);
  if (!isKnown || (isOfType && isOfKind)) return;
  throw new InputError(
    `${baseName(fileName)} is named like another kind of file. For ${format.title}, end the name in ${own[0]}.`,
  );
}

/** The format to write: the one named by `to`, or else the one that the longest ending stands for. */
export function formatFor(fileName: string, to?: string): WritableFormat {
  const writable = FORMATS.flatMap(writableOf);
  const implied = writable
    .flatMap((format) => writtenEndings(format).map((ending) => ({ format, ending })))
    .filter(({ ending }) => fileName.toLowerCase().endsWith(ending))
    .sort((a, b) => b.ending.length - a.ending.length)
    .at(0);
  const named = writable.find(({ name }) => name === to?.toLowerCase());
  // `--to colmap` with a `.db` means the database.
  const isOtherFile = implied && named?.readOnlyExtensions?.includes(implied.ending);
  const found = to === undefined || isOtherFile ? implied?.format : named;
  if (found) {
    checkEnding(fileName, found, implied?.ending);
    return found;
  }
  const problem =
    to === undefined
      ? `The name ${fileName} does not say which format to write.`
      : `Pairfit cannot write the format "${to}".`;
  const names = writable.map(({ name }) => name).join(", ");
  throw new InputError(`${problem} Give --to one of: ${names}.`);
}

const PHOTO = "it is a photo, not a file of matches. Give two photos to have them matched.";
const WORKBOOK = "it is a spreadsheet workbook. Save its sheet of matches as CSV.";

/** Files that users bring by mistake, by their first bytes read as Latin-1. */
const FOREIGN_FILES: readonly (readonly [signature: RegExp, advice: string])[] = [
  [/^(\xff\xd8\xff|\x89PNG|GIF8[79]a|RIFF....WEBP|II\*\0|MM\0\*|....ftyp|BM....\0\0)/s, PHOTO],
  [/^P[2356]\s+(#.*\s+)*\d+\s+\d+\s+(255|65535)\s/, PHOTO],
  [/^\xd0\xcf.\xe0\xa1\xb1/, WORKBOOK],
  [/^PK.{28}(\[Content_Types]|_rels\/|xl\/|docProps\/|mimetype)/s, WORKBOOK],
  [/^(.\x8b[\b]|BZh\d1AY|\xfd7zXZ|7z\xbc\xaf)/, "it is a compressed archive. Unpack it first."],
  [/^\x80[^ -\xff]/, "it is a Python pickle. Save the arrays with numpy.savez instead."],
  [/^(# Created by Octave|Octave-1-)/, "it is in Octave's own format. Save it with save -v7."],
  [
    /^(%PDF|<\?xml(?![^]*<opencv_storage>)|<svg|<!DOCTYPE)/i,
    "it is a document or a figure, not a file of matches.",
  ],
];

/** Names the kind of a file that no format reads, with advice. */
function explainForeignFile({ name, bytes }: NamedBytes): string | undefined {
  checkNotVideo({ name, bytes });
  if (bytes.length === 0) return "it is empty. Copy or save it again.";
  const head = headOf(bytes);
  return FOREIGN_FILES.find(([signature]) => signature.test(head))?.[1];
}
