/**
 * The structures of a project of many pairs. A pair's structure is the project's structure of the
 * same name: a pair's file says all about the pair, also when it is copied out of its folder.
 */
import type { PairDocument, Structure } from "./document.ts";
import { colourOf, COLOURS } from "./palette.ts";
import { restyleStructure } from "./structure-edits.ts";

export interface Style {
  readonly name: string;
  readonly colour: string;
}

export interface ProjectStructure extends Style {
  /** Unique in the project, and never given to another name. */
  readonly id: number;
}

/** Of the structures that have names. */
export function stylesOf(
  structures: readonly Pick<Structure, "label" | "name" | "colour">[],
): Style[] {
  return structures.flatMap((structure) =>
    structure.name === null ? [] : [{ name: structure.name.trim(), colour: colourOf(structure) }],
  );
}

/**
 * Brings a project's structures up to date with the styles that its pairs use, in the pairs' order.
 * A new name gets the next id. A structure keeps its colour while any pair shows it in that colour,
 * and else takes the first pair's. One that no pair uses stays, so that its id is not given out again.
 */
export function updateStructures(
  known: readonly ProjectStructure[],
  used: readonly Style[],
): ProjectStructure[] {
  const byName = new Map(known.map((structure) => [structure.name, structure]));
  let lastId = known.reduce((last, { id }) => Math.max(last, id), 0);
  const confirmed = new Set(
    used.filter(({ name, colour }) => byName.get(name)?.colour === colour).map(({ name }) => name),
  );
  for (const { name, colour } of used) {
    if (confirmed.has(name)) continue;
    byName.set(name, { id: byName.get(name)?.id ?? ++lastId, name, colour });
    confirmed.add(name);
  }
  return [...byName.values()];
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
