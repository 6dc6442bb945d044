import { type AuditFinding, auditLabels } from "../../core/project/audit.ts";
import { hasLabels } from "../../core/project/document.ts";
import { assignLabel, confirmLabels } from "../../core/project/label-edits.ts";
import { attachReference, compareLabels } from "../../core/project/compare-labels.ts";
import { reviewOrder } from "../../core/project/review-order.ts";
import { InputError } from "../../core/input-error.ts";
import { call } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { layout } from "../state/layout.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import type { Queue } from "../state/review.svelte.ts";
import { chooseToOpen } from "./choosing.ts";

export const DOUBTFUL: Queue = { title: "Most doubtful", rowsOf: reviewOrder };

export const AUDITED: Queue = {
  title: "Audit",
  rowsOf: (document) => Int32Array.from(auditLabels(document).flatMap(({ rows }) => rows)),
};

export const DIFFERING: Queue = {
  title: "Differences",
  rowsOf: ({ labels, reference }) => compareLabels(labels, reference ?? labels).differing,
};

export function audit(pair: EditedPair): void {
  pair.review.isAuditing = true;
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
  if (pair.review.goTo(pair.review.position + 1)) return;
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

export function toggleReviewed(pair: EditedPair): void {
  const { document } = pair;
  const unreviewed = document.labelSource === "fit" ? "fitted" : "new";
  const status = document.status === "reviewed" ? unreviewed : "reviewed";
  pair.edit({ description: `Mark as ${status}` }, { ...document, status });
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
  const [file] = await chooseToOpen("files");
  if (!file) return;
  const opened = await call("open", { files: [file.id] });
  if (opened.kind === "pair") await call("close", { pair: opened.pair.id });
  if (opened.kind !== "pair" || !hasLabels(opened.pair.document)) {
    throw new InputError(
      `${file.name} holds no labels. Choose a labelled file of the same matches.`,
    );
  }
  const compared = attachReference(pair.document, opened.pair.document);
  if (!compared) {
    throw new InputError(
      `${file.name} labels other matches. Choose a file with the same coordinates.`,
    );
  }
  pair.edit({ description: "Load reference labels" }, compared);
  layout.differences = true;
  layout.showTab("review");
}
