import nativePath from "node:path";
import { InputError } from "../../../core/input-error.ts";

export const PROJECT_EXTENSION = ".pairfit";

/** The text as a single visible file name that Linux, macOS and Windows all take. */
export function safeFileName(text: string): string {
  const name = text.replace(/[<>:"/\\|?*\p{Cc}]/gu, "_").replace(/^[. ]+|[. ]+$/g, "");
  return /^(con|prn|aux|nul|com\d|lpt\d)?(\.|$)/i.test(name) ? `_${name}` : name;
}

/** For a name that the user typed. */
export function checkFileName(name: string, what: "file" | "folder"): void {
  if (name === safeFileName(name)) return;
  throw new InputError(`"${name}" cannot be the name of a ${what}. Try "${safeFileName(name)}".`);
}

/** The way from a folder to a file, with forward slashes on every system. */
export function portablePath(folder: string, path: string, { relative, sep } = nativePath): string {
  return relative(folder, path).replaceAll(sep, "/");
}

/** By the text of the paths alone. A folder is inside itself. */
export function isInside(
  folder: string,
  path: string,
  { isAbsolute, relative, sep } = nativePath,
): boolean {
  const way = relative(folder, path);
  return way !== ".." && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

/** `pair2` before `pair10`. It takes no account of the locale, so that all machines agree. */
export function compareNames(first: string, second: string): number {
  return compareKeys(sortKey(first), sortKey(second));
}

/** In the order of `compareNames`, with each key computed once. */
export function sortedByName<Item>(items: readonly Item[], nameOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, key: sortKey(nameOf(item)) }))
    .sort((a, b) => compareKeys(a.key, b.key))
    .map(({ item }) => item);
}

function sortKey(name: string): string {
  return `${foldName(name).replace(/\d+/g, (digits) => digits.padStart(20, "0"))}\0${name}`;
}

function compareKeys(a: string, b: string): number {
  return Number(a > b) - Number(a < b);
}

/** Equal for names that Windows or macOS takes for one: in another case or Unicode normal form. */
export function foldName(name: string): string {
  return name.normalize().toLowerCase();
}

/** Hands out each name once, numbering repeats. */
export function uniqueNamer(): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    let unique = name;
    for (let copy = 2; taken.has(foldName(unique)); copy++) unique = `${name}-${copy}`;
    taken.add(foldName(unique));
    return unique;
  };
}
