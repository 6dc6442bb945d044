import type { NamedBytes } from "../format.ts";
import { FormatError, quoted } from "../format-error.ts";
import { headOf } from "./head.ts";

/** Just under the longest string that V8 can make, and far more than the most rows can fill. */
const MAX_TEXT_BYTES = 500 * 2 ** 20;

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
  /** The file is in some code page that it does not name, and Windows-1252 was assumed. */
  readonly guessed: boolean;
}

/** What to say if text that matters came out of a guessed code page. */
export function guessedEncodingWarning(example: string): string {
  return (
    `it is not UTF-8, so it was read as Windows-1252. If ${quoted(example)} is wrong, ` +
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
  const exact = named === undefined ? decodeUtf8(bytes) : decodeAs(named, bytes);
  const text = (exact ?? decodeAs("windows-1252", bytes)).replace(/^\ufeff+/, "");
  return { text: text.replace(/\r+\n?/g, lineEnds), guessed: exact === null };
}

/** CR CR LF, which Python's csv module writes on Windows, ends one line; each bare CR ends one. */
function lineEnds(ends: string): string {
  return ends.endsWith("\n") ? "\n" : "\n".repeat(ends.length);
}

/** Null for text in a code page. A stray byte in UTF-8 does not make it that. */
function decodeUtf8(bytes: Uint8Array): string | null {
  const text = new TextDecoder().decode(bytes);
  if (!text.includes("\ufffd")) return text;
  const letters = text.slice(0, JUDGED_LENGTH).replace(/\p{ASCII}+/gu, "");
  const sound = letters.replaceAll("\ufffd", "").length;
  return sound > SOUND_SHARE * letters.length ? text : null;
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

/** A UTF-8 file of these lines, each one ended. */
export function textFile(name: string, lines: readonly string[]): NamedBytes {
  return { name, bytes: new TextEncoder().encode(`${lines.join("\n")}\n`) };
}
