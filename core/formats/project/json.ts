/** Parses and validates stored JSON, with messages that name the line or the field. */
import type * as z from "zod";
import { damaged, FormatError, printable } from "../format-error.ts";

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line = position && text.slice(0, Number(position)).split("\n").length;
    throw damaged(line ? `the JSON breaks off at line ${line}` : "it is not valid JSON");
  }
}

/** The value, less any fields that the schema does not know. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  value: unknown,
): z.infer<Schema> {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  const field = path.map((key) => (typeof key === "number" ? `[${key}]` : `.${String(key)}`));
  throw invalidField(printable(field.join("").slice(1)), message);
}

export function invalidField(field: string, problem: string): FormatError {
  return new FormatError(`its field ${field} is not valid (${problem}).`);
}

const [QUOTE, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from(
  '"\\[]{}',
  (mark) => mark.charCodeAt(0),
);

/** A row is a list, in a list, in the file's object. Nothing else in a project is. */
const ROW_DEPTH = 3;

/** The rows of a project, without parsing it. It stops counting once there are more than `most`. */
export function countRows(bytes: Uint8Array, most: number): number {
  let [rows, depth, isInText, isInList] = [0, 0, false, false];
  for (let at = 0; at < bytes.length && rows <= most; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) isInText = !isInText;
    else if (isInText) at += Number(byte === BACKSLASH);
    else if (byte === OPEN_LIST || byte === OPEN_OBJECT) {
      if (++depth === ROW_DEPTH - 1) isInList = byte === OPEN_LIST;
      rows += Number(depth === ROW_DEPTH && isInList && byte === OPEN_LIST);
    } else if (byte === CLOSE_LIST || byte === CLOSE_OBJECT) depth--;
  }
  return rows;
}
