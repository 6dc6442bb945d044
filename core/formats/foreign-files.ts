import { headOf } from "./bytes/head.ts";
import type { NamedBytes } from "./format.ts";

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

/** Says what a file is, if it is something that no format reads. */
export function explainForeignFile({ bytes }: NamedBytes): string | undefined {
  if (bytes.length === 0) return "it is empty. Copy or save it again.";
  const head = headOf(bytes);
  return FOREIGN_FILES.find(([signature]) => signature.test(head))?.[1];
}
