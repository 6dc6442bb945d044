/** What a structure is in a fit of objects: the still scene, a rigid object or one that bends. */
import type { Structure } from "./document.ts";

export type KindFields = Pick<Structure, "background" | "rigid" | "kindLocked">;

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

/** At most one is the background: the first that the user chose, or else the first. */
export function withOneBackground(structures: readonly Structure[]): Structure[] {
  const claims = structures.filter(({ background }) => background);
  const kept = claims.find(({ kindLocked }) => kindLocked) ?? claims[0];
  return structures.map((it) => (it.background && it !== kept ? withKindFields(it) : it));
}
