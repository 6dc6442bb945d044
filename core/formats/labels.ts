import { MAX_LABEL } from "../limits.ts";
import { OUTLIER, type Structure } from "../project/document.ts";
import { withKindFields } from "../project/object-kinds.ts";
import { rowsByLabel } from "../project/rows.ts";
import type { KnownStructure, ReadContext } from "./format.ts";
import { FormatError, quoted } from "./format-error.ts";

/** The outlier label of scikit-learn and many others. */
export const NOISE = -1;

/** How R, pandas, MATLAB and spreadsheets spell a missing value. */
export const MISSING = /^(|-|-?nan|<?na>?|#?n\/a|null|none|<undefined>|<missing>)$/i;

const OUTLIER_WORD = /^(outliers?|noise|unlabell?ed|unassigned)$/i;

/** Its group holds a word for true. */
export const BOOLEAN = /^(?:(true|yes)|false|no)$/i;

/** A column or array with a method's labels, as in pred, y_pred, est_labels or yhat. */
export const PREDICTION_NAME =
  /^(y|labels?)?[_ .]?(pred|preds|predicted|predictions?|est|estimated?|hat)[_ .]?(labels?)?$/i;

export interface FileLabels {
  readonly labels: Int32Array;
  /** The labels as the file has them, if it has numbers. */
  readonly labelNumbers?: Float64Array;
  /** Those that the file names. */
  readonly structures?: KnownStructure[];
}

/**
 * Checks a file's labels and makes 0 the outlier, as NaN is too. `place` names a row in a message:
 * "line 7".
 */
export function toLabels(
  values: Float64Array,
  place: (row: number) => string,
  { warn, isResult }: ReadContext,
): FileLabels {
  const bad = values.findIndex((value) => !isLabel(value) && !Number.isNaN(value));
  if (bad >= 0) {
    throw new FormatError(
      `${place(bad)} has the label ${values[bad]}. A label is a whole number from 1 to ` +
        `${MAX_LABEL}, or 0 or -1 for an outlier.`,
    );
  }
  const startsAtZero = values.includes(NOISE) && values.includes(0);
  if (startsAtZero && !isResult) {
    warn("it has both -1 and 0 as labels, so -1 was read as outlier and the rest raised by one.");
  }
  return { labels: renumbered(values, startsAtZero ? NOISE : OUTLIER), labelNumbers: values };
}

/** Labels whose structures count from 1, from numbers whose structures lie above `outlierLabel`. */
export function renumbered(numbers: Float64Array, outlierLabel: number): Int32Array {
  return Int32Array.from(numbers, (label) =>
    label > outlierLabel ? label - outlierLabel : OUTLIER,
  );
}

/**
 * Labels that are written as text: numbers, truth values, or the names of structures. `numbers` has
 * NaN for each that is no number. Null if all are missing.
 */
export function labelsFromText(
  texts: readonly string[],
  numbers: Float64Array,
  place: (row: number) => string,
  context: ReadContext,
): FileLabels | null {
  if (texts.every((text) => MISSING.test(text))) return null;
  const rows = [...texts.keys()].filter(
    (row) => !MISSING.test(texts[row]) && !OUTLIER_WORD.test(texts[row]),
  );
  const words = rows.filter((row) => Number.isNaN(numbers[row]));
  if (words.length === 0) {
    const values = numbers.map((value, row) => (OUTLIER_WORD.test(texts[row]) ? NOISE : value));
    return toLabels(values, place, context);
  }
  if (rows.every((row) => BOOLEAN.test(texts[row]))) {
    const labels = Int32Array.from(texts, (text) => (BOOLEAN.exec(text)?.[1] ? 1 : OUTLIER));
    return { labels };
  }
  const named = rows.filter((row) => !(numbers[row] <= 0));
  if (2 * words.length < named.length) {
    throw new FormatError(
      `${place(words[0])} has ${quoted(texts[words[0]])} for the label, where most are numbers. ` +
        "Use either numbers or names.",
    );
  }
  // By name, how often each of its spellings occurs.
  const names = new Map<string, Map<string, number>>();
  for (const row of named) {
    const spellings = names.get(folded(texts[row])) ?? new Map<string, number>();
    names.set(folded(texts[row]), spellings.set(texts[row], (spellings.get(texts[row]) ?? 0) + 1));
  }
  if (names.size > MAX_LABEL) {
    throw new FormatError(`its labels have over ${MAX_LABEL} different names.`);
  }
  const labelOf = new Map(Array.from(names.keys(), (name, at) => [name, at + 1]));
  return {
    labels: Int32Array.from(texts, (text) => labelOf.get(folded(text)) ?? OUTLIER),
    structures: Array.from(names.values(), (spellings, at) => {
      const [[name]] = [...spellings].sort(([, a], [, b]) => b - a);
      return { label: at + 1, name };
    }),
  };
}

/** "Wall", "wall" and "wall." are one name, but the single letters A and a are two. */
function folded(name: string): string {
  const plain = name.normalize("NFKC").replace(/\.$/, "");
  return plain.length > 1 ? plain.toLowerCase() : plain;
}

export function isLabel(value: number): boolean {
  return Number.isInteger(value) && value >= NOISE && value <= MAX_LABEL;
}

/** One structure for each label of a row or among the `painted`, with what the file knew of it and `fit` for the rest. */
export function structuresOf(
  labels: Int32Array,
  known: readonly KnownStructure[],
  fit: (rows: number[]) => Structure["fitted"],
  painted: Iterable<number> = [],
): Structure[] {
  const byLabel = new Map(known.map((structure) => [structure.label, structure]));
  const members = rowsByLabel(labels);
  for (const label of painted) if (label !== OUTLIER) members.set(label, members.get(label) ?? []);
  return [...members]
    .sort(([a], [b]) => a - b)
    .map(([label, rows]) => {
      const own = byLabel.get(label);
      const { id = label, name = null, colour = null, fitted = fit(rows) } = own ?? {};
      return withKindFields({ id, label, name, colour, fitted }, own);
    });
}
