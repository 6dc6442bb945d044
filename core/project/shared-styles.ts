/** Names and colours across a folder. Label numbers differ from pair to pair, so a name is the key. */
import type { PairDocument } from "./document.ts";
import { colourOf, COLOURS } from "./palette.ts";
import { restyleStructure } from "./structure-edits.ts";

export interface Style {
  readonly name: string;
  readonly colour: string;
}

export function stylesOf({ structures }: PairDocument): Style[] {
  return structures.flatMap((structure) =>
    structure.name === null ? [] : [{ name: structure.name.trim(), colour: colourOf(structure) }],
  );
}

/** Each name once, with the colour that it has most often. The commonest come first. */
export function commonStyles(styles: readonly Style[]): Style[] {
  return byFrequency(styles.map(({ name }) => name)).map((name) => ({
    name,
    colour: byFrequency(styles.filter((it) => it.name === name).map(({ colour }) => colour))[0],
  }));
}

/**
 * A named structure takes the colour that its name has in `shared`. A new name keeps its colour for
 * good, or gets a free one if that stands for another name.
 */
export function withSharedColour(
  document: PairDocument,
  label: number,
  shared: readonly Style[],
): PairDocument {
  const structure = document.structures.find((it) => it.label === label);
  if (!structure?.name) return document;
  const name = structure.name.trim();
  const own = colourOf(structure);
  const taken = shared.map(({ colour }) => colour);
  const inSight = document.structures.map(colourOf);
  const free = COLOURS.find((colour) => !taken.includes(colour) && !inSight.includes(colour));
  const colour =
    shared.find((style) => style.name === name)?.colour ??
    structure.colour ??
    (taken.includes(own) ? (free ?? own) : own);
  return colour === structure.colour ? document : restyleStructure(document, label, { colour });
}

/** Every structure of the style's name gets its colour. */
export function withStyle(document: PairDocument, { name, colour }: Style): PairDocument {
  const structures = document.structures.map((structure) =>
    structure.name?.trim() === name ? { ...structure, colour } : structure,
  );
  return { ...document, structures };
}

function byFrequency(texts: readonly string[]): string[] {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).map(([text]) => text);
}
