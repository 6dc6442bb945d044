import { basename, resolve } from "node:path";
import type { NamedBytes } from "../../../core/formats/format.ts";
import { readNamedBytes } from "./disk.ts";

/** A file to read: on the disk, or in memory if it was dropped, unpacked or rendered. */
export type Source =
  { readonly name: string; readonly path: string } | (NamedBytes & { readonly path: null });

export function sourceAt(path: string): Source {
  return { name: basename(path), path: resolve(path) };
}

export function sourceOf(file: NamedBytes): Source {
  return { ...file, path: null };
}

export async function readSource(source: Source): Promise<NamedBytes> {
  return source.path === null ? source : readNamedBytes(source.path);
}
