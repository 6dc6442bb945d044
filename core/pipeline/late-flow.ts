/**
 * The window shows HF's first labels while optical flow still runs. What the user edits meanwhile is
 * put on top of the flow's result, as if that had been there from the start.
 */
import type { Control } from "../progress.ts";
import { NO_ROW, rowWithId } from "../project/columns.ts";
import { holdsWork, type PairDocument } from "../project/document.ts";
import { type Project, record, redo, type Step, undo } from "../project/history.ts";
import { lockLabels, unlockLabels } from "../project/label-edits.ts";
import { rowsWhere } from "../project/rows.ts";
import { asAbsent } from "../project/structure-identity.ts";
import type { Operations } from "./operations.ts";
import { fitLabels } from "./pipeline.ts";

export class LateFlow {
  /** The document after each step, with the flow. A step is fitted once, however often more follow. */
  readonly #fitted = new WeakMap<Step, PairDocument>();

  /** @param first The labels that were shown first, and `tracked` the whole fit that they began. */
  constructor(
    private readonly operations: Pick<Operations, "fit" | "findMovers">,
    private readonly first: PairDocument,
    private readonly tracked: PairDocument,
  ) {}

  /** Whether the flow chose another model than the one under which the user has begun to label. */
  conflictsWith(document: PairDocument): boolean {
    if (this.tracked.model === this.first.model) return false;
    return document.locked.includes(1) || this.#heldRows(document).length > 0;
  }

  /** The project with the same steps, from the tracked fit on. Its own start must be the first labels. */
  async rebase(project: Project, control: Control): Promise<Project> {
    const { before, past, future } = project.history;
    let edited = past.reduce((later) => undo(later), project);
    let rebased: Project = { document: this.tracked, history: { before, past: [], future: [] } };
    for (const step of [...past, ...future.toReversed()]) {
      edited = redo(edited);
      const fitted = this.#fitted.get(step) ?? (await this.#fit(edited.document, control));
      this.#fitted.set(step, fitted);
      rebased = record(rebased, step, fitted);
    }
    return future.reduce((later) => undo(later), rebased);
  }

  async #fit(edited: PairDocument, control: Control): Promise<PairDocument> {
    if (this.conflictsWith(edited)) return edited;
    const held = this.#heldRows(edited);
    const model = this.tracked.model === this.first.model ? undefined : "auto";
    const { document } = await fitLabels(this.operations, lockLabels(edited, held), control, model);
    // The flow only appends rows, so these keep their places.
    const doubt = document.doubt.slice();
    for (const row of held) doubt[row] = edited.doubt[row];
    return { ...unlockLabels(document, held), doubt, status: edited.status };
  }

  /** What the user decided without a lock: rows of a dissolved structure, or of a named or painted one. */
  #heldRows(edited: PairDocument): Int32Array {
    const { ids, labels, locked, structures } = edited;
    const worked = structures.filter((it) => holdsWork(asAbsent(edited, it))).map((it) => it.label);
    return rowsWhere(labels.length, (row) => {
      const earlier = rowWithId(this.first.ids, ids[row]);
      const isRelabelled = earlier !== NO_ROW && this.first.labels[earlier] !== labels[row];
      return !locked[row] && (isRelabelled || worked.includes(labels[row]));
    });
  }
}
