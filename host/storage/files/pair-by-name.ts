import { stemOf } from "../../../core/formats/file-name.ts";
import { compareNames, sortedByName } from "./names.ts";

export interface NamedPair {
  /** What the two names have in common; empty for plain `left` and `right`. */
  readonly name: string;
  readonly files: readonly [string, string];
  /** What marks the first of them, in lower case: `1`, `a`, `left`. */
  readonly side: string;
}

/** What marks the first and the second photo of a pair. */
const SIDES = [
  ["1", "2"],
  ["0", "1"],
  ["a", "b"],
  ["l", "r"],
  ["left", "right"],
  ["before", "after"],
];

const WORD = "left|right|before|after";

/** Patterns that split a name into the pair's name and a side. A digit must stand alone: `0012` counts. */
const SIDE_PATTERNS = [
  new RegExp(`^(?<name>.*?)[ _.-]*(?<side>${WORD})$`, "is"),
  new RegExp(`^(?<side>${WORD})[ _.-]*(?<name>.*)$`, "is"),
  /^(?<name>.*?)[ _.-]*(?<!\d)(?<side>\d)$/s,
  /^(?<name>.*?)[ _.-]*(?<!\p{L})(?<side>[a-z])$/isu,
  /^(?<side>[a-z])(?!\p{L})[ _.-]*(?<name>.*)$/isu,
];

/** Pairs `x1` with `x2`, `x_a` with `x_b`, `left_x` with `right_x` and so on, but never a series. */
export function pairByName(files: readonly string[]): NamedPair[] {
  const unpaired = new Set(files);
  const pairs: NamedPair[] = [];
  for (const pattern of SIDE_PATTERNS) {
    const groups = new Map<string, { file: string; side: string }[]>();
    for (const file of unpaired) {
      const { name, side } = pattern.exec(stemOf(file).normalize())?.groups ?? {};
      if (side) groups.set(name, [...(groups.get(name) ?? []), { file, side: side.toLowerCase() }]);
    }
    for (const [name, group] of groups) {
      if (group.length !== 2) continue;
      const [first, second] =
        SIDES.map((sides) => sides.map((side) => group.find((one) => one.side === side))).find(
          (found) => found.every(Boolean),
        ) ?? [];
      if (!first || !second) continue;
      pairs.push({ name, files: [first.file, second.file], side: first.side });
      unpaired.delete(first.file);
      unpaired.delete(second.file);
    }
  }
  return sortedByName(pairs, ({ name }) => name);
}

/** `pen` for `pen1.jpg` and `pen2.jpg`; `img1-img3` where the names make no pair. */
export function nameOfPair(first: string, second: string): string {
  return pairByName([first, second])[0]?.name || `${stemOf(first)}-${stemOf(second)}`;
}

/** The photos, among `files`, that belong to the data file with this stem. */
export function photosNamedAfter(stem: string, files: readonly string[]): [string, string] | null {
  const candidates = files.filter((file) => file.startsWith(stem)).sort(compareNames);
  for (const sides of SIDES) {
    const [first, second] = sides.map((side) =>
      candidates.find((file) => {
        const rest = stemOf(file).slice(stem.length).toLowerCase();
        // `johnsona` is no side of `johnson`.
        const needsSeparator = /^[a-z]$/.test(side) && /\p{L}$/u.test(stem);
        return rest.replace(/^[ _.-]/, "") === side && (rest !== side || !needsSeparator);
      }),
    );
    if (first && second) return [first, second];
  }
  return null;
}

/** `photosNamedAfter` for many stems, without a search of all `files` for each. */
export function photoFinder(files: readonly string[]): (stem: string) => [string, string] | null {
  const longestEnding = 1 + Math.max(...SIDES.flat().map((side) => side.length));
  const byStart = new Map<string, string[]>();
  for (const file of files) {
    const stem = stemOf(file);
    for (let cut = 1; cut <= Math.min(longestEnding, stem.length); cut++) {
      const start = stem.slice(0, -cut);
      const others = byStart.get(start);
      if (others) others.push(file);
      else byStart.set(start, [file]);
    }
  }
  return (stem) => photosNamedAfter(stem, byStart.get(stem) ?? []);
}
