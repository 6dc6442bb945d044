import { counted, rowNoun } from "../../core/counting.ts";
import { READ_OPTION_FLAG } from "../../core/formats/format.ts";
import { type AuditFinding, auditLabels } from "../../core/project/audit.ts";
import { NO_REFERENCE } from "../../core/project/document.ts";
import { assignLabel, confirmLabels } from "../../core/project/label-edits.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { setReference, takeReference, unsettledRows } from "../../core/project/reference-edits.ts";
import { withRepeats } from "../../core/project/repeats.ts";
import { reviewOrder } from "../../core/project/review-order.ts";
import { maskOf } from "../../core/project/rows.ts";
import { runJob } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { preferences } from "../state/preferences.svelte.ts";
import type { Queue } from "../state/review.svelte.ts";
import { task } from "../state/task.svelte.ts";
import { COMPARE_WITH } from "../wording.ts";
import { chooseToOpen } from "./choosing.ts";
import { withMasksFrozen } from "./masking.ts";
import { revise } from "./revise.ts";

export const DOUBTFUL: Queue = { title: "Most doubtful", rowsOf: reviewOrder };

export const AUDITED: Queue = {
  title: "Audit",
  rowsOf: (document) => Int32Array.from(auditLabels(document).flatMap(({ rows }) => rows)),
};

export const DIFFERING: Queue = {
  title: "Differences",
  rowsOf(document) {
    const { labels, reference } = document;
    return unsettledRows(document, compareLabels(labels, reference ?? labels).differing);
  },
};

export function audit(pair: EditedPair): void {
  pair.review.isAuditing = true;
  preferences.folded.Audit = false;
  layout.showTab("review");
}

/** Gives a finding's rows a label, or with null keeps theirs. No audit reports them again. */
export function settleFinding(pair: EditedPair, finding: AuditFinding, label: number | null): void {
  const rows = Int32Array.from(finding.rows);
  const description = label === null ? "Accept" : "Take a suggestion";
  const labelled = label === null ? pair.document : assignLabel(pair.document, rows, label);
  pair.edit({ description }, confirmLabels(labelled, rows));
}

export function startReview(pair: EditedPair, queue: Queue): void {
  pair.legend.hidden.clear();
  layout.warp = null;
  if (pair.review.start(queue)) layout.stage?.focus();
  else notices.tell("There is nothing left to review.");
}

export function stopReview({ review, viewport }: EditedPair): void {
  review.stop();
  viewport.fit();
}

export function advanceReview(pair: EditedPair): void {
  const { queue, rows, position } = pair.review;
  // One decision may settle others, as when it changes which structures are paired.
  const open = queue === DIFFERING ? maskOf(pair.unsettled, pair.document.points.count) : null;
  const next = rows.findIndex((row, at) => at > position && (!open || open[row] === 1));
  if (pair.review.goTo(next < 0 ? rows.length : next)) return;
  pair.viewport.fit();
  const offer = { label: "Mark as reviewed", accept: () => toggleReviewed(pair) };
  const isReviewed = pair.document.status === "reviewed";
  notices.tell("That was the last in the queue.", isReviewed ? undefined : offer);
}

/** Repeats of the match take the label that is shown. */
export function acceptLabel(pair: EditedPair): void {
  const { document } = pair;
  const { rows } = pair.selection;
  const agreed = assignLabel(document, rows, document.labels[rows[0]]);
  pair.edit({ description: "Accept" }, confirmLabels(agreed, rows));
  advanceReview(pair);
}

/** The row that the queue of differences is at, if that is what is selected. */
export function disputedRow({ review, document }: EditedPair): number | null {
  if (review.queue !== DIFFERING || review.row === null) return null;
  const row = review.rows[review.position];
  return (document.reference?.[row] ?? NO_REFERENCE) === NO_REFERENCE ? null : row;
}

/** Those of the selected rows that differ from the reference and are not settled. */
export function selectedDifferences({ selection, unsettled }: EditedPair): Int32Array {
  return unsettled.filter((row) => selection.mask[row] === 1);
}

/** Settles the differences among the selected rows. */
export function settleDifferences(pair: EditedPair, winner: "mine" | "theirs"): void {
  const { document } = pair;
  const isStepping = disputedRow(pair) !== null;
  const rows = isStepping
    ? pair.selection.rows
    : withRepeats(document.points, selectedDifferences(pair));
  if (winner === "mine") pair.edit({ description: "Keep mine" }, confirmLabels(document, rows));
  else pair.edit({ description: "Take theirs" }, takeReference(document, rows));
  if (isStepping) advanceReview(pair);
  else pair.selection.clear();
}

/** A reviewed pair's masks are frozen, and stay so if the mark is taken off. False if it was cancelled. */
export async function toggleReviewed(pair: EditedPair): Promise<boolean> {
  if (pair.document.status === "reviewed") {
    const status = pair.document.labelSource === "fit" ? "fitted" : "new";
    pair.edit({ description: `Mark as ${status}` }, { ...pair.document, status });
    return true;
  }
  await pair.masks.strokesDone();
  return revise(pair, { description: "Mark as reviewed" }, async (document, control) => ({
    ...(await withMasksFrozen(pair, document, control)),
    status: "reviewed",
  }));
}

export function writeNote(pair: EditedPair, note: string, gesture: unknown): void {
  pair.edit({ description: "Edit the note", gesture }, { ...pair.document, note });
}

export function keepAsReference(pair: EditedPair): void {
  const { document } = pair;
  pair.edit({ description: "Keep as reference" }, { ...document, reference: document.labels });
  layout.showTab("review");
}

export async function loadReference(pair: EditedPair): Promise<void> {
  const [file] = await chooseToOpen("labels");
  if (!file) return;
  const { points, labels, photos } = pair.document;
  const loaded = await task.run("Reading the labels", (control) =>
    runJob("reference", { file: file.id, points, labels, photos }, control),
  );
  if (!loaded) return;
  if (pair.document.points !== points) {
    return notices.warn(`The rows changed while ${file.name} was read. Choose it again.`);
  }
  pair.edit(
    { description: COMPARE_WITH + file.name },
    setReference(pair.document, loaded.reference),
  );
  if (pair.review.queue === DIFFERING) pair.review.startOver();
  for (const warning of loaded.warnings) if (!READ_OPTION_FLAG.test(warning)) notices.warn(warning);
  if (loaded.extra > 0) {
    const extra = counted(loaded.extra, rowNoun(pair.document));
    notices.warn(`${extra} of ${file.name} could not be paired with any here.`);
  }
  layout.differences = true;
  layout.showTab("review");
}
