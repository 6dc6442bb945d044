/** What the user does to the selected rows. */
import { counted, rowNoun } from "../../core/counting.ts";
import { pointOf } from "../../core/geometry/views.ts";
import { OUTLIER, type PairDocument } from "../../core/project/document.ts";
import {
  assignLabel,
  confirmLabels,
  lockLabels,
  unlockLabels,
} from "../../core/project/label-edits.ts";
import { deleteMatches, movePoint } from "../../core/project/match-edits.ts";
import { mergeHarm } from "../../core/project/merge-harm.ts";
import { nameOf } from "../../core/project/palette.ts";
import { withRepeats } from "../../core/project/repeats.ts";
import { rowsWhere } from "../../core/project/rows.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { notices } from "../state/notices.svelte.ts";
import { distance } from "../wording.ts";
import { advanceReview, disputedRow } from "./reviewing.ts";

/** Labels the selection or, with nothing selected, the row under the pointer. */
export function assign(pair: EditedPair, label: number): void {
  const { selection, pointing, document } = pair;
  const rows =
    selection.isEmpty && pointing.row !== null
      ? withRepeats(document.points, [pointing.row])
      : selection.rows;
  const description = label === OUTLIER ? "Mark as outliers" : `Assign label ${label}`;
  const labelled = assignLabel(document, rows, label);
  // A third label settles a difference too.
  pair.edit({ description }, disputedRow(pair) === null ? labelled : confirmLabels(labelled, rows));
  if (label !== OUTLIER) {
    selection.label = label;
    warnOfBadMerge(pair, document, label);
  }
  if (pair.review.row === null) selection.clear();
  else advanceReview(pair);
}

export function isSelectionLocked({ selection, document }: EditedPair): boolean {
  return !selection.isEmpty && selection.rows.every((row) => document.locked[row]);
}

export function toggleLock(pair: EditedPair): void {
  const { document, selection } = pair;
  if (isSelectionLocked(pair)) {
    pair.edit({ description: "Unlock" }, unlockLabels(document, selection.rows));
  } else {
    pair.edit({ description: "Lock" }, lockLabels(document, selection.rows));
  }
}

export function unlockAll(pair: EditedPair): void {
  const { document } = pair;
  const rows = Int32Array.from(document.labels.keys());
  pair.edit({ description: "Unlock all" }, unlockLabels(document, rows));
}

export function deleteSelected(pair: EditedPair): void {
  const { document, selection } = pair;
  const what = counted(selection.rows.length, rowNoun(document));
  pair.edit({ description: `Delete ${what}` }, deleteMatches(document, selection.rows));
  notices.tell(`Deleted ${what}.`);
}

/** Selects the shown rows for which the test holds. */
export function selectWhere(pair: EditedPair, holds: (row: number) => boolean): void {
  const { labels, shows } = pair.legend;
  pair.selection.pick(rowsWhere(labels.length, (row) => holds(row) && shows(labels[row])));
}

/** Moves the selected point by whole CSS pixels, in the photo that the pointer is over. */
export function nudge(pair: EditedPair, right: number, down: number): void {
  const { document, selection, pointing, viewport } = pair;
  const [row] = selection.rows;
  const view = pointing.cursor?.view ?? viewport.shown.at(-1) ?? 0;
  const [x, y] = pointOf(document.points, row, view);
  const { scale } = viewport.projections[view];
  const moved = movePoint(document, row, view, [x + right / scale, y + down / scale]);
  pair.edit({ description: "Nudge", gesture: selection.rows }, moved);
}

/** Warns if the last edit merged structures of `earlier` under a model that fits them badly. True if so. */
export function warnOfBadMerge(pair: EditedPair, earlier: PairDocument, into: number): boolean {
  const { document } = pair;
  const parts = earlier.structures.filter(
    ({ label }) => label === into || !document.structures.some((it) => it.label === label),
  );
  const labels = parts.map(({ label }) => label);
  const harm = parts.length > 1 && mergeHarm(earlier, labels, document, into);
  if (!harm) return false;
  const name = nameOf(earlier.model, parts[labels.indexOf(harm.label)]);
  notices.warn(
    `The merged model fits ${name} much worse: its median residual rose from ` +
      `${distance(document, harm.before)} to ${distance(document, harm.after)}.`,
    { label: "Undo the merge", accept: () => pair.undo() },
  );
  return true;
}
