/** Counts in words, for the window and the terminal alike. */
import type { PointSet } from "./points.ts";

/** "2,000". `toLocaleString` would first load locale data, which takes a tenth as long as a fit. */
export function whole(value: number): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** "1 match", "2,000 matches". */
export function counted(count: number, noun: string): string {
  return `${whole(count)} ${count === 1 ? noun : plural(noun)}`;
}

export function plural(noun: string): string {
  return noun + (noun.endsWith("ch") ? "es" : "s");
}

export function rowNoun({ points }: { readonly points: PointSet }): string {
  return points.dimension === 2 ? "point" : points.dimension === 4 ? "match" : "track";
}
