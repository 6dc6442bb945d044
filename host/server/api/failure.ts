import type * as z from "zod";
// Through `z.core`, every bundle would hold all of zod, with each of its languages.
import { toDotPath } from "zod/v4/core";
import { InputError } from "../../../core/input-error.ts";
import { decodeWire } from "../../../core/wire.ts";
import type { Failure } from "./contract.ts";

/** A request that breaks the contract: a fault of the caller's code, and not of the user. */
class MalformedRequest extends Error {}

export function validated<Value>(schema: z.ZodType<Value>, value: unknown): Value {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new MalformedRequest(`${toDotPath(path) || "input"}: ${message}`);
}

export async function wireBodyOf(request: Request): Promise<unknown> {
  try {
    const text = await request.text();
    return text ? decodeWire(text) : {};
  } catch {
    throw new MalformedRequest("its body is not wire JSON");
  }
}

/** A fault of ours is also logged with its stack, for a report. */
export function describeFailure(error: unknown): Failure & { status: 400 | 422 | 500 } {
  if (error instanceof InputError) return { status: 422, message: error.message };
  if (error instanceof MalformedRequest) {
    return { status: 400, message: `Pairfit did not understand the request (${error.message}).` };
  }
  const isAbandoned = error instanceof Error && error.name === "AbortError";
  if (!isAbandoned) console.error(error);
  const detail = error instanceof Error ? error.message : String(error);
  return { status: 500, message: `Pairfit met a fault of its own (${detail}). Try again.` };
}
