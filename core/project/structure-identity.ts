/** Carries structures through a fit, which knows nothing of them and numbers its labels anew. */
import type { ModelName } from "../geometry/model-name.ts";
import type { MaskStroke } from "../geometry/painting.ts";
import { lockedLabels } from "../hf/locks.ts";
import { matchStructures, structureLabels } from "../match-structures.ts";
import { idsOfRows, rowsWithIds } from "./columns.ts";
import {
  type AbsentStructure,
  holdsWork,
  OUTLIER,
  type PairDocument,
  type Structure,
} from "./document.ts";
import { kindFieldsOf, withOneBackground } from "./object-kinds.ts";
import { frozenLabels } from "./paint-edits.ts";
import { labelSizes, rowsLabelled } from "./rows.ts";

/**
 * The share of its own rows, and of a found structure's, that the two must have in common to be one.
 * Another model cuts the scene otherwise, so a wall that is most of the scene is still not the scene.
 */
const MIN_OVERLAP = { sameModel: 0.5, otherModel: 0.8 };

/**
 * The document with the labels that a fit found, whose locked rows are unchanged. A structure that
 * is found again keeps its id, name, colour, strokes, locked kind and, except in a first fit, its label. One
 * that is not, and that holds the user's work, becomes absent until a later fit finds it. One
 * that a frozen mask shows, or that has strokes and had no rows, stays as it is.
 *
 * @param model The fit's. The document's is still that of its own structures.
 * @param fitOf Gives the model and the kind for one of the fit's own labels.
 */
export function carryStructures(
  document: PairDocument,
  found: Int32Array,
  model: ModelName,
  fitOf: (label: number) => Pick<Structure, "fitted" | "background" | "rigid">,
): PairDocument {
  const locked = lockedLabels(document);
  const present = document.structures.map((structure) => asAbsent(document, structure));
  const known = [...present, ...document.absentStructures];
  const frozen = frozenLabels(document);
  const pinned = present.filter(
    ({ label, rows, strokes }) => frozen.has(label) || (rows.length === 0 && strokes.length > 0),
  );
  const held = present.filter(
    (it) => locked.has(it.label) && (it.model === model || pinned.includes(it)),
  );
  const identities = identify(document, known, found, model, held);
  const inUse = structureLabels(found);
  for (const structure of pinned) {
    if ([...identities.values()].includes(structure)) continue;
    // It gets a label that the fit did not use, and so no rows.
    const unused = Math.max(0, ...inUse, ...locked) + 1;
    inUse.push(unused);
    identities.set(unused, structure);
  }
  const isFirstFit = document.labelSource !== "fit" && locked.size + pinned.length === 0;
  const numbers = numberStructures(inUse, locked, isFirstFit ? new Map() : identities, present);

  let { nextStructureId } = document;
  const structures = inUse.map((label): Structure => {
    const earlier = identities.get(label);
    const { id = nextStructureId++, name = null, colour = null } = earlier ?? {};
    const fit = fitOf(label);
    const keepsKind = earlier?.model === model && (earlier.kindLocked || !found.includes(label));
    const kind = kindFieldsOf(keepsKind ? earlier : fit);
    return { id, label: numbers[label], name, colour, fitted: fit.fitted, ...kind };
  });
  const carried = new Set(identities.values());
  return {
    ...document,
    model,
    labels: found.map((label) => numbers[label]),
    structures: withOneBackground(structures.toSorted((a, b) => a.label - b.label)),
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
  const kind = absent.model === document.model && kindFieldsOf(absent);
  const restored = { id, label, name, colour, fitted: null, ...kind };
  return {
    ...document,
    structures: withOneBackground([...document.structures, restored]),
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
  return {
    id,
    label,
    name,
    colour,
    ...kindFieldsOf(structure),
    model: document.model,
    rows,
    strokes,
  };
}

/**
 * The known structure behind each found label. Those that are `held` by their locks keep their label.
 * The others are assigned by overlap, which must be large on both sides: so a car's name goes neither
 * to the scene that absorbs it, nor to one of its wheels.
 */
function identify(
  { ids }: PairDocument,
  known: readonly AbsentStructure[],
  found: Int32Array,
  model: ModelName,
  held: readonly AbsentStructure[],
): Map<number, AbsentStructure> {
  const identities = new Map(held.map((structure) => [structure.label, structure]));
  const free = known.filter((structure) => !held.includes(structure));
  const rows = free.map((structure) => rowsWithIds(ids, structure.rows));
  const labels = found.map((label) => (identities.has(label) ? OUTLIER : label));
  const sizes = labelSizes(labels);
  const matches = matchStructures(rows, labels, ({ structure, label, shared }) => {
    const share = MIN_OVERLAP[free[structure].model === model ? "sameModel" : "otherModel"];
    return shared >= share * Math.max(rows[structure].length, sizes.get(label) ?? 0);
  });
  for (const { structure, label } of matches) identities.set(label, free[structure]);
  return identities;
}

/**
 * The user's label for each found one: its own if it is locked, else the one that its structure had,
 * else the lowest free.
 */
function numberStructures(
  inUse: readonly number[],
  locked: ReadonlySet<number>,
  identities: ReadonlyMap<number, AbsentStructure>,
  present: readonly AbsentStructure[],
): number[] {
  const numbers = [OUTLIER];
  const taken = new Set(numbers);
  const give = (label: number, number: number): void => {
    if (label in numbers || taken.has(number)) return;
    numbers[label] = number;
    taken.add(number);
  };
  for (const label of locked) give(label, label);
  // A structure that returns may find that its label has been given to another.
  for (const isPresent of [true, false]) {
    for (const [label, known] of identities) {
      if (present.includes(known) === isPresent) give(label, known.label);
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
