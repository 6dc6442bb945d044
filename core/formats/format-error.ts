import { whole } from "../counting.ts";
import { InputError } from "../input-error.ts";
import { MAX_POINTS, MAX_UNPACKED_BYTES } from "../limits.ts";

/** Characters of a file's own text that a message may repeat. */
const QUOTED_LENGTH = 40;

/** Items that a message lists before it counts the rest. */
const LISTED_ITEMS = 8;

/** A fault in a file, worded to follow "<file name>: ", so that a parser need not know the name. */
export class FormatError extends Error {}

/** Adds the file's name to an error that was caught while reading or writing it. */
export function blameFile(fileName: string, error: unknown): unknown {
  if (error instanceof RangeError && /allocation failed/i.test(error.message)) {
    return new InputError(
      `${fileName}: there is not enough memory to unpack it. ` +
        "Close other programs, or save only the matches and their labels.",
    );
  }
  return error instanceof FormatError ? new InputError(`${fileName}: ${error.message}`) : error;
}

export function damaged(detail: string): FormatError {
  return new FormatError(`it is damaged or cut off (${detail}). Copy or save it again.`);
}

export function checkRowCount(count: number): void {
  if (count <= MAX_POINTS) return;
  const limit = whole(MAX_POINTS);
  throw new FormatError(`it has more rows than the limit of ${limit}. Split or subsample it.`);
}

export function checkUnpackedSize(bytes: number): void {
  if (bytes <= MAX_UNPACKED_BYTES) return;
  throw new FormatError(
    `it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 2 ** 30} GiB. ` +
      "Save only the matches and their labels.",
  );
}

/** Text from a file, made short and safe to print on a terminal. */
export function printable(text: string): string {
  const short = text.length > QUOTED_LENGTH ? `${text.slice(0, QUOTED_LENGTH)}…` : text;
  return short.replace(/\p{Cc}/gu, "?");
}

export function quoted(text: string): string {
  return `"${printable(text)}"`;
}

/** "a, b and c". */
export function listed(items: readonly string[]): string {
  const shown = items.slice(0, LISTED_ITEMS);
  const last = items.length > shown.length ? `${items.length - shown.length} more` : shown.pop();
  return shown.length > 0 ? `${shown.join(", ")} and ${last}` : (last ?? "nothing");
}
