/** The encoding of the API between the host and the window: JSON that carries typed arrays bit for bit. */
import { defaultStringifyOperations, parse, stringify, type StringifyOperations } from "devalue";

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

/** As in JSON, a field that is undefined is left out, so that it overrides no default in a spread. */
const shapeOf: StringifyOperations["shapeOf"] = (value) => {
  const shape = defaultStringifyOperations.shapeOf(value);
  if (!("keys" in shape)) return shape;
  return { ...shape, keys: shape.keys.filter((key) => value[key] !== undefined) };
};

/** One line of text. The value must be plain data; a subarray is sent with its whole buffer. */
export function encodeWire(value: unknown): string {
  return stringify(value, REDUCERS, { operations: { shapeOf } });
}

export function decodeWire(text: string): unknown {
  return parse(text, REVIVERS);
}
