import { untrack } from "svelte";
import { withBackground } from "../../core/motion/background.ts";
import { type AuditFinding, auditLabels } from "../../core/project/audit.ts";
import { idsOfRows, NO_ROW, rowsWithIds, rowWithId } from "../../core/project/columns.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { groupRepeats, withRepeats } from "../../core/project/repeats.ts";
import type { Selection } from "./selection.svelte.ts";

export interface Queue {
  readonly title: string;
  rowsOf(document: PairDocument): Int32Array;
}

/** Steps the selection through a queue of matches, and holds the audit's findings. */
export class Review {
  /** Null while no review is going on. */
  queue = $state.raw<Queue | null>(null);
  /** Those of the queue's rows that are still there, one for each set of repeats. */
  readonly rows: Int32Array;
  position = $state(0);
  isAuditing = $state(false);
  /** Always those of the current labels and models. Null until an audit is asked for. */
  readonly findings: readonly AuditFinding[] | null;
  #queued = $state.raw<Int32Array>(new Int32Array());
  /** The id of the row at `position`. */
  #reached = NO_ROW;
  readonly #table: Int32Array;
  readonly #document: () => PairDocument;
  readonly #selection: Selection;

  constructor(document: () => PairDocument, selection: Selection) {
    this.#document = document;
    this.#selection = selection;
    this.#table = $derived(document().ids);
    this.rows = $derived(rowsWithIds(this.#table, this.#queued));
    // Each field is derived by itself, so that typing a note does not run the audit.
    const { model, points, labels, confirmed, structures, photos } = $derived(document());
    const { maskStrokes, frozenMasks } = $derived(document());
    const named = $derived(
      withBackground({ ...untrack(document), model, points, labels, structures, photos })
        .structures,
    );
    this.findings = $derived(
      this.isAuditing
        ? auditLabels({
            model,
            points,
            labels,
            confirmed,
            photos,
            maskStrokes,
            frozenMasks,
            structures: named,
          })
        : null,
    );
  }

  /** The row under review, unless the user has since selected something else. */
  get row(): number | null {
    const { single, mask } = this.#selection;
    return this.queue && mask[this.rows[this.position]] ? single : null;
  }

  /** False if the queue is empty. */
  start(queue: Queue): boolean {
    this.queue = queue;
    const document = this.#document();
    const distinct = groupRepeats(document.points, queue.rowsOf(document)).map(([row]) => row);
    this.#queued = idsOfRows(this.#table, distinct);
    return this.goTo(0);
  }

  /** False if this passes the last row, which ends the review. */
  goTo(position: number): boolean {
    if (position >= this.rows.length) {
      this.stop();
      return false;
    }
    this.#reach(Math.max(0, position));
    this.#selection.pick(withRepeats(this.#document().points, [this.rows[this.position]]));
    return true;
  }

  /** Moves to the selected row if it is in the queue, as after an undo. */
  followSelection(): void {
    const { single, mask } = this.#selection;
    const position = single === null ? -1 : this.rows.findIndex((row) => mask[row] === 1);
    if (position >= 0) this.#reach(position);
  }

  /** After rows came or went: stays at its row, or goes on to the next if that is gone. */
  followRows(): void {
    if (!this.queue) return;
    const passed = this.#queued.subarray(0, this.#queued.indexOf(this.#reached));
    const position = rowsWithIds(this.#table, passed).length;
    if (this.rows.length === 0) this.start(this.queue);
    else if (rowWithId(this.#table, this.#reached) === NO_ROW) this.goTo(position);
    else this.position = position;
  }

  /** After a fit, which changes every doubt. */
  startOver(): void {
    if (this.queue) this.start(this.queue);
  }

  stop(): void {
    this.queue = null;
    this.#selection.clear();
  }

  #reach(position: number): void {
    this.position = position;
    this.#reached = this.#table[this.rows[position]];
  }
}
