import type { FittedModel } from "../geometry/fitted-model.ts";
import type { Locks } from "../hf/locks.ts";
import type { FitResult, FittedStructure } from "../hf/result.ts";
import { OUTLIER, type PairDocument } from "./document.ts";
import { kindFieldsOf } from "./object-kinds.ts";
import { ignoredRows, labelSizes, rowsWhere } from "./rows.ts";
import { carryStructures } from "./structure-identity.ts";

/** The labels that a fit must keep: the locked ones, and "outlier" in an ignored area. */
export function locksOf(document: PairDocument): Locks {
  const { labels, locked } = document;
  const ignored = ignoredRows(document);
  return {
    labels: labels.map((label, row) => (ignored[row] && !locked[row] ? OUTLIER : label)),
    locked: locked.map((flag, row) => flag | ignored[row]),
  };
}

/**
 * The locked rows of labels for which a fit with another model found no structure. Such a label named
 * one that the earlier model had found, and means nothing without it. A structure that the user has
 * locked half or more of is their own, and stays.
 */
export function strandedRows(before: PairDocument, result: FitResult): Int32Array {
  if (before.model === result.model) return new Int32Array();
  const { labels, locked } = before;
  const sizes = labelSizes(labels);
  const unlocked = labelSizes(labels.filter((_, row) => !locked[row]));
  const stranded = (result.imposedLabels ?? []).filter(
    (label) => 2 * (unlocked.get(label) ?? 0) > (sizes.get(label) ?? 0),
  );
  return rowsWhere(labels.length, (row) => locked[row] === 1 && stranded.includes(labels[row]));
}

/**
 * The document with the labels of a fit. Locked labels stay, structures keep their identity, and
 * labels that came from a file become the reference.
 */
export function applyFit(document: PairDocument, result: FitResult): PairDocument {
  const { locked } = document;
  const found = result.labels.map((label, row) => (locked[row] ? document.labels[row] : label));
  const offPlane = result.offPlane?.map((flag, row) => (locked[row] ? 0 : flag));
  const fits = new Map(
    result.structures.map((it) => [it.label, { fitted: modelOf(it), ...kindFieldsOf(it) }]),
  );
  return {
    ...carryStructures(
      document,
      found,
      result.model,
      (label) => fits.get(label) ?? { fitted: null },
    ),
    ...(result.modelReason !== undefined && { autoModel: { reason: result.modelReason } }),
    doubt: result.doubt.map((doubt, row) => (locked[row] ? 0 : doubt)),
    offPlane: offPlane?.includes(1) ? offPlane : null,
    reference: referenceFor(document),
    labelSource: "fit",
    fitSettings: result.settings,
    status: "fitted",
  };
}

function modelOf(structure: FittedStructure): FittedModel {
  const { parameters, scale, degeneracy, degeneracyCause, simplestMotion } = structure;
  return {
    parameters,
    scale,
    degeneracy,
    ...(degeneracyCause && { degeneracyCause }),
    ...(simplestMotion && { simplestMotion }),
  };
}

/** The labels that a fit of this document is compared with: its reference, or else its file's own. */
export function referenceFor({ reference, labelSource, labels }: PairDocument): Int32Array | null {
  return reference ?? (labelSource === "file" ? labels : null);
}
