import type { AuditFinding } from "../../core/document/audit.ts";
import type { PairDocument } from "../../core/document/document.ts";
import type { Selection } from "./selection.svelte.ts";

export interface Queue {
  readonly title: string;
  rowsOf(document: PairDocument): Int32Array;
}

/** Steps the selection through a queue of rows, one at a time. */
export class Review {
  /** Null while no review is going on. */
  queue = $state.raw<Queue | null>(null);
  rows = $state.raw<Int32Array>(new Int32Array());
  position = $state(0);
  /** What the last audit found. Null if there was none, or the rows or labels are now others. */
  findings = $state.raw<readonly AuditFinding[] | null>(null);
  readonly #document: () => PairDocument;
  readonly #selection: Selection;

  constructor(document: () => PairDocument, selection: Selection) {
    this.#document = document;
    this.#selection = selection;
  }

  /** The row under review, unless the user has since selected something else. */
  get row(): number | null {
    const row = this.rows.at(this.position);
    return this.queue && row === this.#selection.single ? row : null;
  }

  /** False if the queue is empty. */
  start(queue: Queue): boolean {
    this.queue = queue;
    this.rows = queue.rowsOf(this.#document());
    return this.goTo(0);
  }

  /** False if this passes the last row, which ends the review. */
  goTo(position: number): boolean {
    if (position >= this.rows.length) {
      this.stop();
      return false;
    }
    this.position = Math.max(0, position);
    this.#selection.pick([this.rows[this.position]]);
    return true;
  }

  /** Moves to the selected row if it is in the queue, as after an undo. */
  followSelection(): void {
    const position = this.rows.indexOf(this.#selection.single ?? -1);
    if (position >= 0) this.position = position;
  }

  /** For when row indices or labels have changed their meaning. */
  startOver(): void {
    this.findings = null;
    if (this.queue) this.start(this.queue);
  }

  stop(): void {
    this.queue = null;
    this.#selection.clear();
  }
}
