import type { NamedBytes } from "../format.ts";
import { FormatError, quoted } from "../format-error.ts";
import { headOf } from "./binary.ts";

/** Just under the longest string that V8 can make, and far more than the most rows can fill. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

/** Room for a spreadsheet's million empty rows, and for a track of many thousand frames. */
const MAX_LINES = 2_000_000;
const MAX_LINE_LENGTH = 2 ** 20;

/** Of the letters beyond ASCII in the first characters of a text, these must be valid UTF-8. */
const SOUND_SHARE = 0.75;
const JUDGED_LENGTH = 2 ** 20;

/** By byte-order mark, or by the zeros that pad ASCII text. UTF-32 must come before UTF-16. */
const MARKED_ENCODINGS: readonly (readonly [signature: RegExp, encoding: string])[] = [
  [/^(\xff\xfe\0\0|\0\0\xfe\xff)/, "utf-32"],
  [/^(\xff\xfe|([^\0]\0){4})/, "utf-16le"],
  [/^(\xfe\xff|(\0[^\0]){4})/, "utf-16be"],
];

export interface DecodedText {
  /** With `\n` between lines and no byte-order mark. */
  readonly text: string;
  /** Letters beyond ASCII may be wrong: Windows-1252 was assumed, or UTF-8 had stray bytes. */
  readonly guessed: boolean;
}

/** What to say if text that matters came out of a guessed code page. */
export function guessedEncodingWarning(example: string): string {
  return (
    `it is not valid UTF-8, so its letters were guessed. If ${quoted(example)} is wrong, ` +
    "name the code page with --encoding."
  );
}

export function isAscii(text: string): boolean {
  return /^\p{ASCII}*$/u.test(text);
}

/** The one place where the bytes of a text file become text. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new FormatError(`it is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text.`);
  }
  const head = headOf(bytes);
  const named = MARKED_ENCODINGS.find(([signature]) => signature.test(head))?.[1] ?? encoding;
  const { text, guessed } =
    named === undefined ? decodeUnmarked(bytes) : { text: decodeAs(named, bytes), guessed: false };
  return { text: text.replace(/^\ufeff+/, "").replace(/\r+\n?/g, lineEnds), guessed };
}

/** CR CR LF, which Python's csv module writes on Windows, ends one line; each bare CR ends one. */
function lineEnds(ends: string): string {
  return ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length);
}

/** UTF-8, even with a stray byte or two, unless most of its letters are broken. */
function decodeUnmarked(bytes: Uint8Array): DecodedText {
  try {
    return { text: new TextDecoder("utf-8", { fatal: true }).decode(bytes), guessed: false };
  } catch {
    const text = new TextDecoder().decode(bytes);
    const letters = text.slice(0, JUDGED_LENGTH).replace(/\p{ASCII}+/gu, "");
    const isUtf8 = letters.replaceAll("\ufffd", "").length > SOUND_SHARE * letters.length;
    return { text: isUtf8 ? text : decodeAs("windows-1252", bytes), guessed: true };
  }
}

function decodeAs(encoding: string, bytes: Uint8Array): string {
  if (encoding === "utf-32") throw new FormatError("it is UTF-32 text. Save it as UTF-8.");
  try {
    // Streaming avoids a short cut in Node 20 that decodes Windows-1252 as Latin-1.
    const decoder = new TextDecoder(encoding);
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    throw new FormatError(
      `${quoted(encoding)} is not a known encoding. ` +
        "Give --encoding a name such as utf-8, windows-1250 or shift_jis.",
    );
  }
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
