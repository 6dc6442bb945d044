import { residualsTo } from "../geometry/fit-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import type { FitResult } from "../hf/result.ts";
import { selectRows } from "../points.ts";
import type { MaskStroke } from "../geometry/painting.ts";
import { nearestRow, type Point } from "../geometry/views.ts";
import { rowsWithIds } from "./columns.ts";
import {
  type AbsentStructure,
  OUTLIER,
  type PairDocument,
  requestModel,
  type Structure,
} from "./document.ts";
import { assignLabel, freeLabel, lockLabels, unlockLabels } from "./label-edits.ts";
import { withKindFields, withKindsUnder } from "./object-kinds.ts";
import { relabelFrozen } from "./paint-edits.ts";
import { refit } from "./refit.ts";
import { labelSizes, rowsLabelled, rowsWhere } from "./rows.ts";
import { withAbsentRestored } from "./structure-identity.ts";

/** Rows that take in this share of a structure are that structure, and keep its label. */
const SAME_STRUCTURE_SHARE = 0.9;

/** A structure with less than this share of a selection's inliers was caught by accident… */
const MEANT_SHARE_OF_SELECTION = 0.1;
/** …unless this much of it was caught. */
const MEANT_SHARE_OF_STRUCTURE = 0.5;

export function restyleStructure(
  document: PairDocument,
  label: number,
  style: Partial<Pick<Structure, "name" | "colour">>,
): PairDocument {
  const structures = document.structures.map((structure) =>
    structure.label === label ? { ...structure, ...style } : structure,
  );
  return { ...document, structures };
}

/**
 * Its rows become outliers, and are unlocked: the structure was wrong, but they may be right. Its
 * strokes go, and its frozen pixels become the background's.
 */
export function deleteStructure(document: PairDocument, label: number): PairDocument {
  const rows = rowsLabelled(document.labels, label);
  const background = document.structures.find((it) => it.background && it.label !== label);
  const unpainted = relabelFrozen(
    { ...document, maskStrokes: document.maskStrokes.filter((stroke) => stroke.label !== label) },
    (own) => (own === label ? (background?.label ?? OUTLIER) : own),
  );
  return refit(unlockLabels(assignLabel(unpainted, rows, OUTLIER), rows), [label]);
}

/**
 * They take the lowest of their labels. The first that has a name, a colour or a locked kind lives on in
 * the result, and takes another's colour if it has none. Whatever is merged with the background is
 * the background.
 */
export function mergeStructures(document: PairDocument, merged: readonly number[]): PairDocument {
  const { labels } = document;
  const label = Math.min(...merged);
  const rows = rowsWhere(labels.length, (row) => merged.includes(labels[row]));
  const parts = document.structures.filter((it) => merged.includes(it.label));
  if (parts.length === 0) return document;
  const coloured = parts.find(({ colour }) => colour !== null);
  const survivor =
    parts.find((it) => it.name !== null) ??
    coloured ??
    parts.find((it) => it.kindLocked) ??
    parts[0];
  const { id, name, colour } = survivor;
  const kind = parts.find(({ background }) => background) ?? survivor;
  const repainted = relabelFrozen(document, (own) => (merged.includes(own) ? label : own));
  const joined = refit(assignLabel(repainted, rows, label), merged, label);
  const structures = joined.structures.map((it) =>
    it.label === label
      ? withKindFields({ ...it, id, name, colour: colour ?? coloured?.colour ?? null }, kind)
      : it,
  );
  return { ...joined, structures };
}

/** The rows that an absent structure could take back: those that it had, unless they are locked. */
export function rowsToRestore({ ids, locked }: PairDocument, absent: AbsentStructure): Int32Array {
  return rowsWithIds(ids, absent.rows).filter((row) => !locked[row]);
}

/** Brings an absent structure back on its rows, and locks them. */
export function restoreStructure(document: PairDocument, absent: AbsentStructure): PairDocument {
  const isTaken = document.structures.some(({ label }) => label === absent.label);
  const label = isTaken ? freeLabel(document) : absent.label;
  const rows = rowsToRestore(document, absent);
  return rows.length > 0
    ? assignLabel(withAbsentRestored(document, absent, label), rows, label)
    : document;
}

export function forgetStructure(document: PairDocument, { id }: AbsentStructure): PairDocument {
  return { ...document, absentStructures: document.absentStructures.filter((it) => it.id !== id) };
}

/**
 * Splits a structure as a fit of its rows alone did: each row goes to the nearer of the fit's first
 * two models. The larger part keeps the label. Null if the fit found no two parts.
 */
export function splitStructure(
  document: PairDocument,
  label: number,
  parts: FitResult,
): PairDocument | null {
  if (parts.structures.length < 2) return null;
  const rows = rowsLabelled(document.labels, label);
  const points = selectRows(document.points, rows);
  const [larger, smaller] = parts.structures;
  const [toLarger, toSmaller] = [larger, smaller].map(({ parameters }) =>
    residualsTo(document.model, parameters, points),
  );
  const leaving = rows.filter((_, i) =>
    parts.labels[i] === OUTLIER ? toSmaller[i] < toLarger[i] : parts.labels[i] === smaller.label,
  );
  const parted = assignLabel(lockLabels(document, rows), leaving, freeLabel(document));
  // Each stroke goes with the part that has the nearest row.
  const maskStrokes = document.maskStrokes.map((stroke) => {
    if (stroke.label !== label) return stroke;
    const admits = (row: number): boolean => document.labels[row] === label;
    const row = nearestRow(document.points, stroke.view, centroidOf(stroke), { admits });
    return row === null ? stroke : { ...stroke, label: parted.labels[row] };
  });
  return { ...parted, maskStrokes };
}

function centroidOf({ path }: MaskStroke): Point {
  const mean = (axis: number): number =>
    path.reduce((sum, value, at) => (at % 2 === axis ? sum + value : sum), 0) / (path.length / 2);
  return [mean(0), mean(1)];
}

/** The label for rows that were grown: that of a structure which they take in, or else a new one. */
export function labelForGrown(document: PairDocument, rows: Int32Array): number {
  const taken = sharesOf(document, rows).find(({ share }) => share >= SAME_STRUCTURE_SHARE);
  return taken?.label ?? freeLabel(document);
}

/** The structures that a selection means, without those that it only grazes; most rows first. */
export function structuresMeantBy(document: PairDocument, rows: Int32Array): number[] {
  const shares = sharesOf(document, rows);
  const inliers = shares.reduce((sum, { count }) => sum + count, 0);
  return shares
    .filter(
      ({ count, share }) =>
        count >= MEANT_SHARE_OF_SELECTION * inliers || share >= MEANT_SHARE_OF_STRUCTURE,
    )
    .map(({ label }) => label);
}

/** The same labels under a model that the user named. */
export function changeModel(document: PairDocument, model: ModelName): PairDocument {
  const structures = withKindsUnder(model, document.structures);
  return refit(
    { ...requestModel(document, model), structures },
    structures.map(({ label }) => label),
  );
}

/** How many of the rows lie in each structure, and what share of it they are; most rows first. */
function sharesOf(
  { labels }: PairDocument,
  rows: Int32Array,
): { label: number; count: number; share: number }[] {
  const sizes = labelSizes(labels);
  return [...labelSizes(rows.map((row) => labels[row]))]
    .filter(([label]) => label !== OUTLIER)
    .map(([label, count]) => ({ label, count, share: count / (sizes.get(label) ?? count) }))
    .sort((a, b) => b.count - a.count);
}
