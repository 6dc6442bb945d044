import { OUTLIER, type Structure } from "../project/document.ts";
import { rowsByLabel } from "../project/rows.ts";
import type { KnownStructure, ReadContext } from "./format.ts";
import { FormatError } from "./format-error.ts";

/** A column of larger numbers holds ids or scores, not structures. */
const MAX_LABEL = 65_535;

/** The outlier label of scikit-learn and many others. */
const NOISE = -1;

/** Checks a file's labels and makes 0 the outlier. `place` names a row in a message: "line 7". */
export function toLabels(
  values: Float64Array,
  place: (row: number) => string,
  { warn }: ReadContext,
): Int32Array {
  const bad = values.findIndex((value) => !isLabel(value));
  if (bad >= 0) {
    throw new FormatError(
      `${place(bad)} has the label ${values[bad]}. A label is a whole number from 1 to ` +
        `${MAX_LABEL}, or 0 or -1 for an outlier.`,
    );
  }
  const labels = new Int32Array(values);
  if (labels.includes(NOISE) && labels.includes(0)) {
    warn("it has both -1 and 0 as labels, so -1 was read as outlier and the rest raised by one.");
    return labels.map((label) => label + 1);
  }
  return labels.map((label) => (label === NOISE ? OUTLIER : label));
}

export function isLabel(value: number): boolean {
  return Number.isInteger(value) && value >= NOISE && value <= MAX_LABEL;
}

/** One structure for each label in use, with what the file knew of it and `fit` for the rest. */
export function structuresOf(
  labels: Int32Array,
  known: readonly KnownStructure[],
  fit: (rows: number[]) => Structure["fitted"],
): Structure[] {
  const byLabel = new Map(known.map((structure) => [structure.label, structure]));
  return Array.from(rowsByLabel(labels), ([label, rows]) => {
    const { id = label, name = null, colour = null, fitted = fit(rows) } = byLabel.get(label) ?? {};
    return { id, label, name, colour, fitted };
  });
}
