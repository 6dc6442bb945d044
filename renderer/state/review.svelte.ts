import type { AuditFinding } from "../../core/project/audit.ts";
import { idsOfRows, NO_ROW, rowsWithIds, rowWithId } from "../../core/project/columns.ts";
import type { PairDocument } from "../../core/project/document.ts";
import type { Selection } from "./selection.svelte.ts";

export interface Queue {
  readonly title: string;
  rowsOf(document: PairDocument): Int32Array;
}

/** Steps the selection through a queue of rows, one at a time. */
export class Review {
  /** Null while no review is going on. */
  queue = $state.raw<Queue | null>(null);
  /** Those of the queue's rows that are still there. */
  readonly rows: Int32Array;
  position = $state(0);
  /** What the last audit found in rows that are still there. Null if the labels are now others. */
  readonly findings: readonly AuditFinding[] | null;
  #queued = $state.raw<Int32Array>(new Int32Array());
  /** The id of the row at `position`. */
  #reached = NO_ROW;
  #found = $state.raw<readonly { finding: AuditFinding; ids: Int32Array }[] | null>(null);
  readonly #table: Int32Array;
  readonly #document: () => PairDocument;
  readonly #selection: Selection;

  constructor(document: () => PairDocument, selection: Selection) {
    this.#document = document;
    this.#selection = selection;
    this.#table = $derived(document().ids);
    this.rows = $derived(rowsWithIds(this.#table, this.#queued));
    this.findings = $derived(
      this.#found
        ?.map(({ finding, ids }) => ({ ...finding, rows: [...rowsWithIds(this.#table, ids)] }))
        .filter(({ rows }) => rows.length > 0) ?? null,
    );
  }

  showFindings(findings: readonly AuditFinding[]): void {
    this.#found = findings.map((finding) => ({
      finding,
      ids: idsOfRows(this.#table, finding.rows),
    }));
  }

  /** The row under review, unless the user has since selected something else. */
  get row(): number | null {
    const row = this.rows.at(this.position);
    return this.queue && row === this.#selection.single ? row : null;
  }

  /** False if the queue is empty. */
  start(queue: Queue): boolean {
    this.queue = queue;
    this.#queued = idsOfRows(this.#table, queue.rowsOf(this.#document()));
    return this.goTo(0);
  }

  /** False if this passes the last row, which ends the review. */
  goTo(position: number): boolean {
    if (position >= this.rows.length) {
      this.stop();
      return false;
    }
    this.#reach(Math.max(0, position));
    this.#selection.pick([this.rows[this.position]]);
    return true;
  }

  /** Moves to the selected row if it is in the queue, as after an undo. */
  followSelection(): void {
    const position = this.rows.indexOf(this.#selection.single ?? -1);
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

  /** For when the labels have changed their meaning. */
  startOver(): void {
    this.#found = null;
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
