import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { frozenLabels, paintedLabels, passOnStrokes } from "./paint-edits.ts";
import { labelSizes, rowsLabelled, sampleLabelled } from "./rows.ts";

/** An even sample of this many rows puts a model within about a twentieth of their noise. */
const MAX_FITTED_ROWS = 3000;

/**
 * Brings these labels' structures up to date with their rows: made, fitted again or removed. One
 * that has no rows stays while it is painted, unless its strokes can go to the label `absorbedBy`.
 */
export function refit(
  document: PairDocument,
  changed: Iterable<number>,
  absorbedBy = OUTLIER,
): PairDocument {
  const { labels } = document;
  let { nextStructureId } = document;
  const structures = new Map(document.structures.map((structure) => [structure.label, structure]));
  const painted = absorbedBy === OUTLIER ? paintedLabels(document) : frozenLabels(document);
  for (const label of new Set(changed)) {
    if (label === OUTLIER) continue;
    const sample = sampleLabelled(labels, label, MAX_FITTED_ROWS);
    if (sample.length === 0 && !painted.has(label)) {
      structures.delete(label);
      continue;
    }
    const known = structures.get(label) ?? {
      id: nextStructureId++,
      label,
      name: null,
      colour: null,
    };
    const fitted = sample.length > 0 ? modelOf(document, label, sample) : null;
    structures.set(label, { ...known, fitted });
  }
  const rising = [...structures.values()].sort((a, b) => a.label - b.label);
  return passOnStrokes({ ...document, structures: rising, nextStructureId }, absorbedBy);
}

/** Without the structures that have neither rows nor paint. */
export function withoutEmptyStructures(document: PairDocument): PairDocument {
  const sizes = labelSizes(document.labels);
  const empty = document.structures.filter(({ label }) => !sizes.has(label));
  return refit(
    document,
    empty.map(({ label }) => label),
  );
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
