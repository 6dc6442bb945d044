/** JSON that carries typed arrays bit for bit, for the API between the host and the window. */
import { fromBase64, toBase64 } from "./base64.ts";

const ARRAY_TYPES = {
  Uint8Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

interface PackedArray {
  $array: keyof typeof ARRAY_TYPES;
  base64: string;
}

export function encodeWire(value: unknown): string {
  // `this[key]` is the value before `toJSON`, which a Node Buffer would apply.
  return JSON.stringify(value, function (this: Record<string, unknown>, key, item: unknown) {
    const original = this[key];
    if (!ArrayBuffer.isView(original)) return item;
    const [$array] = Object.entries(ARRAY_TYPES).find(([, type]) => original instanceof type) ?? [];
    if (!$array) throw new TypeError(`${original.constructor.name} cannot be sent`);
    const bytes = new Uint8Array(original.buffer, original.byteOffset, original.byteLength);
    return { $array, base64: toBase64(bytes) };
  });
}

export function decodeWire(text: string): unknown {
  return unpacked(JSON.parse(text));
}

/** It works in place. A reviver would be called for each number, which is slow. */
function unpacked(item: unknown): unknown {
  if (typeof item !== "object" || item === null) return item;
  if (isPackedArray(item)) return new ARRAY_TYPES[item.$array](fromBase64(item.base64).buffer);
  const parts = item as Record<string | number, unknown>;
  for (const key of Array.isArray(item) ? item.keys() : Object.keys(item)) {
    if (typeof parts[key] === "object") parts[key] = unpacked(parts[key]);
  }
  return item;
}

function isPackedArray(item: object): item is PackedArray {
  if (!("$array" in item)) return false;
  return Object.hasOwn(ARRAY_TYPES, String(item.$array)) && "base64" in item;
}
