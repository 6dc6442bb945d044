/** Keeps on disk what is slow and owes nothing to the fitter: shaken photos, matches, OpenCV's labels. */
import { mkdir, readFile, rename, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { digestOf } from "../../../host/storage/files/disk.ts";

const FOLDER = join(import.meta.dirname, "../../../node_modules/.cache/pairfit-accuracy");

/** `inputs` are bytes or JSON values, and must hold all that the result depends on. */
export async function cached<Value>(
  inputs: readonly unknown[],
  compute: () => Value | Promise<Value>,
): Promise<Value> {
  const key = inputs.map((input) => (input instanceof Uint8Array ? digestOf(input) : input));
  const path = join(FOLDER, digestOf(Buffer.from(JSON.stringify(key))));
  const stored = await readFile(path).catch(() => null);
  if (stored) return deserialize(stored);
  const value = await compute();
  await mkdir(FOLDER, { recursive: true });
  await writeFile(`${path}.${process.pid}`, serialize(value));
  await rename(`${path}.${process.pid}`, path);
  return value;
}
