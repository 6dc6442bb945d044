/** A simulated curator, who sets matches to their true labels through the window's own edits. */
import { fitStructures } from "../../core/hf/fit.ts";
import type { FitSettings } from "../../core/hf/settings.ts";
import { matchStructures } from "../../core/match-structures.ts";
import { applyFit, locksOf } from "../../core/project/apply-fit.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { assignLabel, confirmLabels } from "../../core/project/label-edits.ts";
import { reviewOrder } from "../../core/project/review-order.ts";
import { rowsLabelled } from "../../core/project/rows.ts";
import { Random } from "../../core/random.ts";

export type ReviewOrder = "doubt" | "random";

export function fitDocument(document: PairDocument, changes: Partial<FitSettings> = {}) {
  const { points, model, fitSettings } = document;
  const locks = locksOf(document);
  return applyFit(
    document,
    fitStructures(points, model, { ...fitSettings, ...changes }, { locks }),
  );
}

/** Reviews `count` unlocked rows. A true structure that the document lacks gets a new label. */
export function review(
  start: PairDocument,
  truth: Int32Array,
  count: number,
  order: ReviewOrder = "doubt",
) {
  const { pairing } = compareLabels(start.labels, truth);
  const labelOfTruth = new Map([...pairing].map(([label, trueLabel]) => [trueLabel, label]));
  let highest = Math.max(0, ...start.structures.map(({ label }) => label));
  const queue =
    order === "doubt"
      ? reviewOrder(start)
      : new Random(start.fitSettings.seed).permutation(truth.length);
  const rows = queue.filter((row) => truth[row] >= 0 && !start.locked[row]).subarray(0, count);
  return rows.reduce((document, row) => {
    const label = labelOfTruth.get(truth[row]) ?? ++highest;
    labelOfTruth.set(truth[row], label);
    return confirmLabels(assignLabel(document, Int32Array.of(row), label), Int32Array.of(row));
  }, start);
}

/** The labels with locks whose structure, as the assignment follows it, has another number after a fit. */
export function movedLabels(before: PairDocument, after: Pick<PairDocument, "labels">) {
  const labels = before.structures.map(({ label }) => label);
  const members = labels.map((label) => rowsLabelled(before.labels, label));
  return matchStructures(members, after.labels)
    .filter(({ structure, label }) => label !== labels[structure])
    .filter(({ structure }) => members[structure].some((row) => before.locked[row]))
    .map(({ structure }) => labels[structure]);
}
