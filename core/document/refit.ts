import { fitModel } from "../geometry/fit-model.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { rowsLabelled } from "./rows.ts";

/** Brings these labels' structures up to date with their rows: made, fitted again or removed. */
export function refit(document: PairDocument, changed: Iterable<number>): PairDocument {
  const { model, points, labels } = document;
  const structures = new Map(document.structures.map((structure) => [structure.label, structure]));
  for (const label of new Set(changed)) {
    if (label === OUTLIER) continue;
    const rows = rowsLabelled(labels, label);
    const { name = null, colour = null } = structures.get(label) ?? {};
    if (rows.length === 0) structures.delete(label);
    else structures.set(label, { label, name, colour, fitted: fitModel(model, points, rows) });
  }
  return { ...document, structures: [...structures.values()].sort((a, b) => a.label - b.label) };
}
