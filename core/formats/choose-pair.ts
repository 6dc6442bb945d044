import { baseName } from "./file-name.ts";
import type { PairChoice, ReadContext } from "./format.ts";
import { FormatError, listed, quoted } from "./format-error.ts";

/** The pair that the user named, or the only one. Null if the user must choose. */
export function choosePair<Pair extends PairChoice>(
  pairs: readonly Pair[],
  { pair }: ReadContext,
): Pair | null {
  if (pair === undefined) return pairs.length === 1 ? pairs[0] : null;
  const chosen = pairs.find(({ key }) => key === pair);
  if (chosen) return chosen;
  const keys = listed(pairs.map(({ key }) => key));
  throw new FormatError(`it has no pair ${quoted(pair)}. Give --pair one of ${keys}.`);
}

/** A pair's title: the file names of its photos, whichever system's paths they have. */
export function pairTitle(paths: readonly string[]): string {
  return paths.map((path) => baseName(path).replace(/\p{Cc}/gu, "?")).join(" and ");
}
