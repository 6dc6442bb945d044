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
