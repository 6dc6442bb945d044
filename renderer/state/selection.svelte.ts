import type { PairDocument } from "../../core/document/document.ts";
import { combineRows, maskOf, type SelectionMode } from "../../core/document/selection.ts";
import { structuresMeantBy } from "../../core/document/structure-edits.ts";

/** The selected rows, and the structure that the user is working on. */
export class Selection {
  /** Rising. */
  rows = $state.raw<Int32Array>(new Int32Array());
  /** The label whose details are shown. It stays when the rows are deselected. */
  label = $state<number | null>(null);
  readonly mask: Uint8Array;
  /** The structures that the rows mean, most rows first. */
  readonly labels: readonly number[];
  readonly #document: () => PairDocument;

  constructor(document: () => PairDocument) {
    this.#document = document;
    this.mask = $derived(maskOf(this.rows, document().points.count));
    this.labels = $derived(this.isEmpty ? [] : structuresMeantBy(document(), this.rows));
  }

  get isEmpty(): boolean {
    return this.rows.length === 0;
  }

  /** The selected row, if there is just one. */
  get single(): number | null {
    return this.rows.length === 1 ? this.rows[0] : null;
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
    this.rows = new Int32Array();
  }
}

/** Shift (or Ctrl or Cmd) adds to the selection, and Alt takes from it. */
export function modeOf({ shiftKey, ctrlKey, metaKey, altKey }: MouseEvent): SelectionMode {
  return altKey ? "subtract" : shiftKey || ctrlKey || metaKey ? "add" : "replace";
}
