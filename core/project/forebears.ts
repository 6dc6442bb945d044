/** Which structure of an earlier labelling each new one carries on, so that its name can follow. */
import { isStyled, OUTLIER, type PairDocument, type Structure } from "./document.ts";
import { labelSizes, rowsLabelled } from "./rows.ts";
import { findTwins, NO_TWIN } from "../geometry/twins.ts";

/** Pixels. Matches this close in both photos lie on one structure, whichever detector found them. */
const NEIGHBOUR_DISTANCE = 8;

export const NO_LABEL = -1;

/**
 * For each new label, the one of `candidates` that it carries on: the one whose locked rows it
 * holds, or else the one with which it shares most rows. `labels` are for the rows of `earlier`.
 */
export function findForebears(
  earlier: PairDocument,
  labels: Int32Array,
  candidates: readonly Structure[],
): Map<number, Structure> {
  const claims = candidates
    .flatMap((structure) => {
      const rows = rowsLabelled(earlier.labels, structure.label);
      if (rows.some((row) => earlier.locked[row] && labels[row] === structure.label)) {
        return [{ structure, heir: structure.label, strength: Number.MAX_SAFE_INTEGER }];
      }
      return [...labelSizes(rows.map((row) => labels[row]).filter((heir) => heir > OUTLIER))].map(
        ([heir, shared]) => ({ structure, heir, strength: shared }),
      );
    })
    .sort((a, b) => b.strength - a.strength);

  const forebears = new Map<number, Structure>();
  const placed = new Set<Structure>();
  for (const { structure, heir } of claims) {
    if (forebears.has(heir) || placed.has(structure)) continue;
    forebears.set(heir, structure);
    placed.add(structure);
  }
  return forebears;
}

/**
 * The document with the names and colours of earlier ones, which may have other rows or another
 * model. The first of them has the first say, and no name or colour is handed down twice.
 */
export function inheritStyles(
  document: PairDocument,
  earlier: readonly PairDocument[],
): PairDocument {
  const styles = new Map<number, Structure>();
  const seen = new Set<string>();
  const keyOf = ({ name, colour }: Structure): string => JSON.stringify([name, colour]);
  for (const source of earlier) {
    const candidates = source.structures.filter((it) => isStyled(it) && !seen.has(keyOf(it)));
    if (candidates.length === 0) continue;
    for (const [heir, forebear] of findForebears(source, labelsAt(source, document), candidates)) {
      if (styles.has(heir)) continue;
      styles.set(heir, forebear);
      seen.add(keyOf(forebear));
    }
  }
  const structures = document.structures.map((structure) => {
    const { name = null, colour = null } = styles.get(structure.label) ?? {};
    return { ...structure, name, colour };
  });
  return { ...document, structures };
}

/** The label that carries on one of `earlier`, if any does. */
export function heirOf(label: number, earlier: PairDocument, later: PairDocument): number | null {
  const own = earlier.structures.filter((structure) => structure.label === label);
  return [...findForebears(earlier, labelsAt(earlier, later), own).keys()].at(0) ?? null;
}

/** The labels that `later` has at the rows of `earlier`, or `NO_LABEL` where it has no row. */
export function labelsAt(earlier: PairDocument, later: PairDocument): Int32Array {
  if (earlier.points === later.points) return later.labels;
  const twins = findTwins(earlier.points, later.points, NEIGHBOUR_DISTANCE);
  return twins.map((twin) => (twin === NO_TWIN ? NO_LABEL : later.labels[twin]));
}
