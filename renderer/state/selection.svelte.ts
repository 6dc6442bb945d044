import { idsOfRows, rowsWithIds } from "../../core/project/columns.ts";
import type { PairDocument } from "../../core/project/document.ts";
import { areRepeats } from "../../core/project/repeats.ts";
import { combineRows, maskOf, type SelectionMode } from "../../core/project/rows.ts";
import { structuresMeantBy } from "../../core/project/structure-edits.ts";

const NONE: Int32Array = new Int32Array();

/** The selections that an undo can bring back. */
const MAX_REMEMBERED = 100;

/** The selected rows, tracked by id, and the structure that the user is working on. */
export class Selection {
  /** The label whose details are shown. It stays when the rows are deselected. */
  label = $state<number | null>(null);
  readonly mask: Uint8Array;
  /** The first selected row, if the selection is one match: a row and any repeats of it. */
  readonly single: number | null;
  /** The structures that the selection covers, without those that it only grazes; most rows first. */
  readonly labels: readonly number[];
  readonly #document: () => PairDocument;
  #ids = $state.raw(NONE);
  readonly #table: Int32Array;
  readonly #rows: Int32Array;
  /** What was selected as each of the last steps was taken, and how many of these are not undone. */
  #remembered: Int32Array[] = [];
  #done = 0;

  constructor(document: () => PairDocument) {
    this.#document = document;
    this.#table = $derived(document().ids);
    this.#rows = $derived(rowsWithIds(this.#table, this.#ids));
    this.mask = $derived(maskOf(this.rows, document().points.count));
    this.single = $derived(
      !this.isEmpty && areRepeats(document().points, this.rows) ? this.rows[0] : null,
    );
    this.labels = $derived(this.isEmpty ? [] : structuresMeantBy(document(), this.rows));
  }

  /** Rising. It is the same array until the selection or the table's rows change. */
  get rows(): Int32Array {
    return this.#rows;
  }

  set rows(rows: Int32Array) {
    this.#ids = idsOfRows(this.#table, rows);
  }

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /** Shows what a gesture that began with `before` selected would pick if it ended now. */
  preview(before: Int32Array, picked: Int32Array, mode: SelectionMode): void {
    this.rows = combineRows(before, picked, mode, this.#document().points.count);
  }

  pick(picked: ArrayLike<number>, mode: SelectionMode = "replace"): void {
    this.preview(this.rows, Int32Array.from(picked), mode);
    this.followRows();
  }

  /** Makes the structure that most selected rows lie in the current one. */
  followRows(): void {
    this.label = this.labels.at(0) ?? this.label;
  }

  clear(): void {
    this.#ids = NONE;
  }

  /** Deselects, and closes the current structure's details. */
  leaveStructure(): void {
    this.clear();
    this.label = null;
  }

  /** Call it before each step, so that undoing the step restores the selection. */
  remember(): void {
    const done = Array.from(
      { length: Math.max(0, this.#done) },
      (_, step) => this.#remembered[step] ?? NONE,
    );
    this.#remembered = [...done, this.#ids].slice(-MAX_REMEMBERED);
    this.#done = this.#remembered.length;
  }

  /** Restores the selection after this many steps were redone, or undone if negative. */
  recall(steps: number): void {
    this.#done += steps;
    this.#ids = this.#remembered[this.#done] ?? NONE;
    this.followRows();
  }
}

/** Shift (or Ctrl or Cmd) adds to the selection, and Alt subtracts. */
export function modeOf({ shiftKey, ctrlKey, metaKey, altKey }: MouseEvent): SelectionMode {
  return altKey ? "subtract" : shiftKey || ctrlKey || metaKey ? "add" : "replace";
}
