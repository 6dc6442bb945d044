import {
  getBOMEncoding,
  legacyHookDecode,
  normalizeEncoding,
} from "@exodus/bytes/encoding-browser.js";
import isUtf8 from "isutf8";
import type { NamedBytes } from "../format.ts";
import { FormatError, quoted } from "../format-error.ts";

/** Just under the longest string that V8 can make, and far more than the most rows can fill. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

/** Room for a spreadsheet's million empty rows, and for a track of many thousand frames. */
const MAX_LINES = 2_000_000;
const MAX_LINE_LENGTH = 2 ** 20;

/**
 * For text that is not Unicode, as Excel on Windows saves it. A table has too few letters for a
 * statistical detector, which takes "Größe" for Shift JIS.
 */
const ASSUMED_ENCODING = "windows-1252";

/** UTF-16 or UTF-32 that was decoded as another encoding has a NUL within this many characters. */
const CHECKED_LENGTH = 2;

export interface DecodedText {
  /** With `\n` between lines and no byte-order mark. */
  readonly text: string;
  /** It is not valid Unicode and no encoding was given, so characters beyond ASCII may be wrong. */
  readonly guessed: boolean;
}

/** What to say if text that matters came out of a guessed code page. */
export function guessedEncodingWarning(example: string): string {
  return (
    `it is not valid UTF-8, so its encoding was guessed. If ${quoted(example)} is wrong, ` +
    "name the encoding with --encoding."
  );
}

export function isAscii(text: string): boolean {
  return /^\p{ASCII}*$/u.test(text);
}

/** The one place where the bytes of a text file become text. A byte-order mark outranks `encoding`. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new FormatError(`it is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text.`);
  }
  if (encoding !== undefined && !normalizeEncoding(encoding)) {
    throw new FormatError(
      `${quoted(encoding)} is not a known encoding. ` +
        "Give --encoding a name such as utf-8, windows-1250 or shift_jis.",
    );
  }
  const guessed = !encoding && !getBOMEncoding(bytes)?.startsWith("utf-16") && !isUtf8(bytes);
  const text = legacyHookDecode(bytes, guessed ? ASSUMED_ENCODING : encoding);
  checkIsText(text.slice(0, CHECKED_LENGTH));
  return { text: text.replace(/^\ufeff+/, "").replace(/\r+\n?/g, lineEnds), guessed };
}

export function checkIsText(text: string): string {
  if (!text.includes("\0")) return text;
  throw new FormatError(
    "it is not text, or any other kind of file that Pairfit reads. Expected a table, a project, " +
      "or a .mat, .npz, .h5, .pto or COLMAP file. If it is UTF-16 with no byte-order mark, " +
      "give --encoding utf-16le; if UTF-32, save it as UTF-8.",
  );
}

/** CR CR LF, which Python's csv module writes on Windows, ends one line; each bare CR ends one. */
function lineEnds(ends: string): string {
  return ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length);
}

/** Each line with its number, from 1, without splitting the whole text at once. */
export function* linesOf(text: string): Generator<[number: number, line: string]> {
  for (let start = 0, number = 1; start < text.length; number++) {
    const next = text.indexOf("\n", start) + 1 || text.length + 1;
    if (number > MAX_LINES) {
      throw new FormatError(`it has more lines than the limit of ${MAX_LINES / 1e6} million.`);
    }
    if (next - start > MAX_LINE_LENGTH) {
      throw new FormatError(`line ${number} is far too long. Expected one match on each line.`);
    }
    yield [number, text.slice(start, next - 1)];
    start = next;
  }
}

/** A UTF-8 file of these lines, each one ended. */
export function textFile(name: string, lines: readonly string[]): NamedBytes {
  return { name, bytes: new TextEncoder().encode(`${lines.join("\n")}\n`) };
}
