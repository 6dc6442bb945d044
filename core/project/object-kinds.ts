/** What a structure is in a fit of objects: the still scene, a rigid object or one that bends. */
import type { ModelName } from "../geometry/model-name.ts";
import { OUTLIER, type PairDocument, type Structure } from "./document.ts";
import { rowsWhere } from "./rows.ts";

const KINDS = {
  background: { background: true },
  rigid: {},
  "non-rigid": { rigid: false },
} satisfies Record<string, KindFields>;

export type ObjectKind = keyof typeof KINDS;

type KindFields = Pick<Structure, "background" | "rigid" | "kindLocked">;

export function kindOf({ background, rigid }: KindFields): ObjectKind {
  return background ? "background" : rigid === false ? "non-rigid" : "rigid";
}

/** The user's choice, which no fit undoes. A new background makes the earlier one an object. */
export function setKind(document: PairDocument, label: number, kind: ObjectKind): PairDocument {
  const structures = document.structures.map((it) => {
    if (it.label === label) return withKindFields(it, { ...KINDS[kind], kindLocked: true });
    return kind === "background" && it.background ? withKindFields(it) : it;
  });
  return { ...document, structures };
}

/** The rows that are neither outliers nor on something that bends. */
export function rigidInliers({ labels, structures }: PairDocument): Int32Array {
  const bending = new Set(structures.filter((it) => it.rigid === false).map((it) => it.label));
  return rowsWhere(labels.length, (row) => labels[row] !== OUTLIER && !bending.has(labels[row]));
}

/** Those of the three fields that are set. */
export function kindFieldsOf({ background, rigid, kindLocked }: KindFields = {}): KindFields {
  return {
    ...(background && { background }),
    ...(rigid === false && { rigid }),
    ...(kindLocked && { kindLocked }),
  };
}

/** The structure with these fields in place of its own. */
export function withKindFields(
  { id, label, name, colour, fitted }: Structure,
  fields?: KindFields,
): Structure {
  return { id, label, name, colour, fitted, ...kindFieldsOf(fields) };
}

/** Only objects have kinds, whatever a file says. */
export function withKindsUnder(model: ModelName, structures: readonly Structure[]): Structure[] {
  return model === "fundamental"
    ? withOneBackground(structures)
    : structures.map((it) => withKindFields(it));
}

/** At most one is the background: the first that the user chose, or else the first. */
export function withOneBackground(structures: readonly Structure[]): Structure[] {
  const claims = structures.filter(({ background }) => background);
  const kept = claims.find(({ kindLocked }) => kindLocked) ?? claims[0];
  return structures.map((it) => (it.background && it !== kept ? withKindFields(it) : it));
}
