/** The encoding of the API between the host and the window: JSON that carries typed arrays bit for bit. */
import { parse, stringify } from "devalue";

/**
 * An edit lists up to 200,000 rows in plain arrays. devalue gives every number an entry of its own,
 * so such an array goes as one string of JSON, which is many times as quick.
 */
const REDUCERS = {
  Numbers: (value: unknown) =>
    Array.isArray(value) &&
    value.every((item) => item === null || Number.isFinite(item)) &&
    JSON.stringify(value),
};

const REVIVERS = { Numbers: (text: string): unknown => JSON.parse(text) };

/** One line of text. The value must be plain data; a subarray is sent with its whole buffer. */
export function encodeWire(value: unknown): string {
  return stringify(value, REDUCERS);
}

export function decodeWire(text: string): unknown {
  return parse(text, REVIVERS);
}
