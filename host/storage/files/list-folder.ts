import { readdir } from "node:fs/promises";
import { join } from "node:path";
import { reading, statOrNull } from "./disk.ts";
import { type FileKind, kindByName } from "./file-kind.ts";
import { sortedByName } from "./names.ts";

export interface Child {
  readonly name: string;
  readonly path: string;
  readonly kind: FileKind | "folder";
  readonly isLink: boolean;
}

/** The visible folders, and the files that Pairfit opens, in the order of their names. */
export async function childrenOf(folder: string): Promise<Child[]> {
  const children: Child[] = [];
  for (const entry of await reading(folder, () => readdir(folder, { withFileTypes: true }))) {
    const { name } = entry;
    if (name.startsWith(".")) continue;
    const path = join(folder, name);
    const isLink = entry.isSymbolicLink();
    const type = isLink ? await statOrNull(path) : entry;
    const kind = type?.isDirectory() ? "folder" : type?.isFile() && kindByName(name);
    if (kind) children.push({ name, path, kind, isLink });
  }
  return sortedByName(children, ({ name }) => name);
}
