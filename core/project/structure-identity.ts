/** Carries structures through a fit, which knows nothing of them and numbers its labels anew. */
import type { MaskStroke } from "../geometry/painting.ts";
import { matchStructures, structureLabels } from "../match-structures.ts";
import { idsOfRows, rowsWithIds } from "./columns.ts";
import {
  type AbsentStructure,
  holdsWork,
  OUTLIER,
  type PairDocument,
  type Structure,
} from "./document.ts";
import { labelSizes, rowsLabelled } from "./rows.ts";

/**
 * The document with the labels that a fit found, whose locked rows are unchanged. A structure that
 * is found again keeps its id, name, colour, strokes and, except in a first fit, its label. One
 * that is not, and that holds the user's work, becomes absent until a later fit finds it.
 *
 * @param modelOf Gives the model for one of the fit's own labels.
 */
export function carryStructures(
  document: PairDocument,
  found: Int32Array,
  modelOf: (label: number) => Structure["fitted"],
): PairDocument {
  const locked = new Set(structureLabels(document.labels.filter((_, row) => document.locked[row])));
  const present = document.structures.map((structure) => asAbsent(document, structure));
  const known = [...present, ...document.absentStructures];
  const identities = identify(document, present, found, locked);
  const inUse = structureLabels(found);
  const isFirstFit = document.labelSource !== "fit" && locked.size === 0;
  const numbers = numberStructures(inUse, isFirstFit ? new Map() : identities, document);

  let { nextStructureId } = document;
  const structures = inUse.map((label): Structure => {
    const { id = nextStructureId++, name = null, colour = null } = identities.get(label) ?? {};
    return { id, label: numbers[label], name, colour, fitted: modelOf(label) };
  });
  const carried = new Set(identities.values());
  return {
    ...document,
    labels: found.map((label) => numbers[label]),
    structures: structures.toSorted((a, b) => a.label - b.label),
    nextStructureId,
    absentStructures: known.filter((it) => !carried.has(it) && holdsWork(it)),
    maskStrokes: strokesOf(document, structures, [...carried]),
  };
}

/** The absent structure as a structure of these rows again. Its model is not fitted yet. */
export function withAbsentRestored(
  document: PairDocument,
  absent: AbsentStructure,
  label: number,
): PairDocument {
  const { id, name, colour, strokes } = absent;
  const restored = { id, label, name, colour, fitted: null };
  return {
    ...document,
    structures: [...document.structures, restored],
    absentStructures: document.absentStructures.filter((it) => it !== absent),
    maskStrokes: withStrokes(
      document.maskStrokes,
      strokes.map((stroke) => ({ ...stroke, label })),
    ),
  };
}

/** All that is kept of a structure while no row has its label. */
export function asAbsent(document: PairDocument, structure: Structure): AbsentStructure {
  const { id, label, name, colour } = structure;
  const rows = Array.from(idsOfRows(document.ids, rowsLabelled(document.labels, label)));
  const strokes = document.maskStrokes.flatMap((stroke, at) =>
    stroke.label === label ? { ...stroke, at } : [],
  );
  return { id, label, name, colour, rows, strokes };
}

/**
 * The known structure behind each found label. A locked label stands for itself. The others are
 * assigned by overlap, and a pair counts only if the shared rows are at least half of each side:
 * so a car's name goes neither to the scene that absorbs it, nor to one of its wheels.
 */
function identify(
  { ids, absentStructures }: PairDocument,
  present: readonly AbsentStructure[],
  found: Int32Array,
  locked: ReadonlySet<number>,
): Map<number, AbsentStructure> {
  const held = present.filter(({ label }) => locked.has(label));
  const identities = new Map(held.map((structure) => [structure.label, structure]));
  const free = [...present.filter(({ label }) => !locked.has(label)), ...absentStructures];
  const rows = free.map((structure) => rowsWithIds(ids, structure.rows));
  const labels = found.map((label) => (locked.has(label) ? OUTLIER : label));
  const sizes = labelSizes(labels);
  const matches = matchStructures(
    rows,
    labels,
    ({ structure, label, shared }) =>
      2 * shared >= Math.max(rows[structure].length, sizes.get(label) ?? 0),
  );
  for (const { structure, label } of matches) identities.set(label, free[structure]);
  return identities;
}

/** The user's label for each found one: the one that its structure had, or else the lowest free. */
function numberStructures(
  inUse: readonly number[],
  identities: ReadonlyMap<number, AbsentStructure>,
  { absentStructures }: PairDocument,
): number[] {
  const numbers = [OUTLIER];
  const taken = new Set(numbers);
  const give = (label: number, number: number): void => {
    if (label in numbers || taken.has(number)) return;
    numbers[label] = number;
    taken.add(number);
  };
  // A structure that returns may find that its label has been given to another.
  for (const returns of [false, true]) {
    for (const [label, known] of identities) {
      if (absentStructures.includes(known) === returns) give(label, known.label);
    }
  }
  for (const label of inUse)
    for (let number = 1; !(label in numbers); number++) give(label, number);
  return numbers;
}

/** The strokes of the carried structures under their new labels, among those of no structure. */
function strokesOf(
  { maskStrokes, structures: before, absentStructures }: PairDocument,
  structures: readonly Structure[],
  carried: readonly AbsentStructure[],
): MaskStroke[] {
  const labelOf = (id: number | undefined): number | undefined =>
    structures.find((structure) => structure.id === id)?.label;
  const kept = maskStrokes.flatMap((stroke) => {
    if (stroke.label === OUTLIER) return stroke;
    const label = labelOf(before.find((it) => it.label === stroke.label)?.id);
    return label === undefined ? [] : { ...stroke, label };
  });
  const returning = carried
    .filter((known) => absentStructures.includes(known))
    .flatMap(({ id, strokes }) => strokes.map((it) => ({ ...it, label: labelOf(id) ?? OUTLIER })));
  return withStrokes(kept, returning);
}

/** A later stroke covers an earlier one, so each goes back to its place in the order. */
function withStrokes(
  strokes: readonly MaskStroke[],
  returning: AbsentStructure["strokes"],
): MaskStroke[] {
  const all = [...strokes];
  for (const { at, ...stroke } of returning.toSorted((a, b) => a.at - b.at)) {
    all.splice(at, 0, stroke);
  }
  return all;
}
