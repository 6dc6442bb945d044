import { createHash } from "node:crypto";
import { isFile, readNamedBytes } from "./disk.ts";

/** SHA-256, in hex. */
export function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

/** Null if there is no such file. */
export async function digestOfFile(path: string): Promise<string | null> {
  return (await isFile(path)) ? digestOf((await readNamedBytes(path)).bytes) : null;
}
