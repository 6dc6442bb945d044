import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { passOnStrokes } from "./paint-edits.ts";
import { rowsLabelled, sampleLabelled } from "./rows.ts";

/** An even sample of this many rows puts a model within about a twentieth of their noise. */
const MAX_FITTED_ROWS = 3000;

/**
 * Brings these labels' structures up to date with their rows: made, fitted again or removed. The
 * mask strokes of one that is removed go to the label `absorbedBy`, if there is one.
 */
export function refit(
  document: PairDocument,
  changed: Iterable<number>,
  absorbedBy = OUTLIER,
): PairDocument {
  const { labels } = document;
  let { nextStructureId } = document;
  const structures = new Map(document.structures.map((structure) => [structure.label, structure]));
  for (const label of new Set(changed)) {
    if (label === OUTLIER) continue;
    const sample = sampleLabelled(labels, label, MAX_FITTED_ROWS);
    if (sample.length === 0) {
      structures.delete(label);
      continue;
    }
    const known = structures.get(label) ?? {
      id: nextStructureId++,
      label,
      name: null,
      colour: null,
    };
    structures.set(label, { ...known, fitted: modelOf(document, label, sample) });
  }
  const rising = [...structures.values()].sort((a, b) => a.label - b.label);
  return passOnStrokes({ ...document, structures: rising, nextStructureId }, absorbedBy);
}

function modelOf(
  { model, points, labels }: PairDocument,
  label: number,
  sample: Int32Array,
): FittedModel | null {
  const fitted = fitModel(model, points, sample);
  if (fitted && fitted.degeneracy !== "narrow-spread") return fitted;
  // The few rows that determine a model may lie outside the sample.
  const rows = rowsLabelled(labels, label);
  return rows.length > sample.length ? fitModel(model, points, rows) : fitted;
}
