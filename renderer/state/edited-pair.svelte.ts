import { changeBetween } from "../../core/project/change.ts";
import type { PairDocument, PhotoReference, Structure } from "../../core/project/document.ts";
import {
  type EditInfo,
  type History,
  historyAfter,
  type Project,
  record,
  redo,
  undo,
} from "../../core/project/history.ts";
import type { View } from "../../core/geometry/views.ts";
import { compareLabels, type LabelComparison } from "../../core/project/compare-labels.ts";
import { unsettledRows } from "../../core/project/reference-edits.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import type { Demo, OpenPair, PhotoProblem } from "../../host/server/contract.ts";
import { Autosave } from "./autosave.svelte.ts";
import { ChoiceTracker } from "./choices.ts";
import { Legend, type LegendEntry } from "./legend.svelte.ts";
import { Masks } from "./masks.svelte.ts";
import { PairMotion } from "./motion.svelte.ts";
import { notices } from "./notices.svelte.ts";
import { Pointing } from "./pointing.svelte.ts";
import { Review } from "./review.svelte.ts";
import { Selection } from "./selection.svelte.ts";
import { Viewport } from "./viewport.svelte.ts";

/** What to open, in the host's ids. */
export interface Origin {
  readonly files: string[];
  readonly options?: ReadOptions;
  /** The title of the open folder's entry that `files` is. */
  readonly entry?: string;
  /** These are fitted with their own model, whichever the user chose last. */
  readonly kind?: "demo" | "draft";
  readonly demo?: Demo;
}

export interface Edit extends EditInfo {
  /** Edits in a row with the same gesture, such as the moves of one drag, are undone as one. */
  readonly gesture?: unknown;
}

/** An open pair: its document with its history, and all that the window keeps about it. */
export class EditedPair {
  readonly id: string;
  readonly title: string;
  readonly origin: Origin;
  readonly pointing = new Pointing();
  readonly legend = new Legend(() => this.document);
  readonly selection = new Selection(() => this.document);
  readonly review = new Review(() => this.document, this.selection);
  readonly masks = new Masks(this);
  readonly motion = new PairMotion(() => this.document);
  readonly viewport: Viewport;
  readonly autosave: Autosave;
  readonly history: History;
  readonly document: PairDocument;
  readonly comparison: LabelComparison | null;
  /** The rows that differ from the reference, and that the user has not decided. */
  readonly unsettled: Int32Array;
  photoProblems: readonly PhotoProblem[];
  /** While the pair is matched and fitted for the first time, which is not a step to undo. */
  isOpening = $state(false);
  /** While optical flow completes that first fit, whose labels can be edited already. */
  tracking = $state.raw<{ done: Promise<void>; control: AbortController } | null>(null);
  readonly #choices = new ChoiceTracker();
  #project: Project;
  /** That of the last step, while another may still join it. */
  #gesture: unknown;

  constructor(opened: OpenPair, origin: Origin, autosave?: Autosave) {
    this.id = opened.id;
    this.title = opened.title;
    this.origin = origin;
    this.#project = $state.raw({ document: opened.document, history: opened.history });
    this.document = $derived(this.#project.document);
    this.history = $derived(this.#project.history);
    this.comparison = $derived(
      this.document.reference && compareLabels(this.document.labels, this.document.reference),
    );
    this.unsettled = $derived(
      unsettledRows(this.document, this.comparison?.differing ?? new Int32Array()),
    );
    this.photoProblems = $state.raw(opened.photoProblems);
    this.viewport = new Viewport(opened.document.points, () => this.document);
    this.autosave = autosave ?? new Autosave(opened, () => this.#project);
  }

  /** The structure that the user is working on. */
  get structure(): LegendEntry | null {
    const entry = this.legend.of(this.selection.label ?? 0);
    return entry.label > 0 ? entry : null;
  }

  /** The row that is lit and shown in the loupe. */
  get inspectedRow(): number | null {
    return this.pointing.marquee ? null : (this.pointing.row ?? this.selection.single);
  }

  /** The `sha256` of both photos, if the host has both. */
  get photoHashes(): [string, string] | null {
    const [first, second] = [this.photoIn(0), this.photoIn(1)];
    const isPair = first && second && this.document.points.dimension === 4;
    return isPair ? [first.sha256, second.sha256] : null;
  }

  /** Null if the view has no photo, or if it needs relinking. */
  photoIn(view: View): PhotoReference | null {
    const isLost = this.photoProblems.some((problem) => problem.view === view);
    return isLost ? null : this.document.photos[view];
  }

  /** The one way in for edits. It takes a step that can be undone, and saves it. */
  edit({ gesture, ...info }: Edit, next: PairDocument): void {
    if (next === this.document) return;
    const change = changeBetween(this.document, next);
    if (this.isOpening) {
      this.autosave.note({ kind: "restart", change });
      return this.#arriveAt({ document: next, history: historyAfter(this.history) });
    }
    const joins = gesture !== undefined && gesture === this.#gesture;
    this.#gesture = gesture;
    if (!joins) this.selection.remember();
    this.#choices.follow(this.document, next);
    this.autosave.note({ kind: "edit", ...info, joins, change });
    this.#arriveAt(record(this.#project, { ...info, joins }, next));
    this.autosave.save();
  }

  /** Takes the same steps from another start. It is no step itself, and saves only what was saved before. */
  replace(project: Project): void {
    this.autosave.noteReplaced();
    this.#arriveAt(project);
    if (this.autosave.hasSaved || this.autosave.isBusy) this.autosave.save();
  }

  /** It stops before the steps that were folded into one, which only the History panel takes back. */
  undo(): void {
    if (!this.history.past.at(-1)?.isFolded) return this.travel(-1);
    notices.tell(
      "Older steps cannot be undone one by one. History can take them all back at once.",
    );
  }

  redo(): void {
    this.travel(1);
  }

  /** Redoes so many steps, or undoes them if the number is negative. */
  travel(steps: number): void {
    const [kind, cross] = steps < 0 ? (["undo", undo] as const) : (["redo", redo] as const);
    const crossed = this.history[steps < 0 ? "past" : "future"].slice(-Math.abs(steps));
    const count = crossed.length;
    if (steps === 0 || count === 0) return;
    let project = this.#project;
    for (let step = 0; step < count; step++) {
      const { document } = project;
      project = cross(project);
      this.#choices.follow(document, project.document, kind === "undo");
      this.autosave.note({ kind });
    }
    this.#gesture = undefined;
    this.#arriveAt(project);
    if (crossed.some(({ isFit }) => isFit)) this.review.startOver();
    this.selection.recall(Math.sign(steps) * count);
    this.review.followSelection();
    this.autosave.save();
  }

  #arriveAt(project: Project): void {
    notices.expire("document");
    this.show(project);
  }

  /** Puts another project in the window, and saves nothing. */
  protected show(project: Project): void {
    const { ids, structures } = this.document;
    const { entries } = this.legend;
    this.#project = project;
    const follow = (label: number): number | null => labelIn(this.document, structures, label);
    this.legend.follow(entries, follow);
    this.selection.label &&= follow(this.selection.label);
    this.pointing.spotlight = null;
    if (ids === this.document.ids) return;
    this.pointing.row = null;
    this.review.followRows();
  }
}

/** The label that a structure of `earlier` has now, or null if it is gone. */
function labelIn(
  { structures }: PairDocument,
  earlier: readonly Structure[],
  label: number,
): number | null {
  const structure = earlier.find((it) => it.label === label);
  return structure ? (structures.find(({ id }) => id === structure.id)?.label ?? null) : label;
}
