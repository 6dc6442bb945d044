import type { PairDocument, PhotoReference } from "../../core/document/document.ts";
import {
  record,
  redo,
  startHistory,
  undo,
  type History,
  type Step,
} from "../../core/document/history.ts";
import { haveSameRows } from "../../core/document/rows.ts";
import type { View } from "../../core/document/views.ts";
import { compareLabels, type LabelComparison } from "../../core/evaluation/compare-labels.ts";
import type { ReadOptions } from "../../core/formats/format.ts";
import type { ModelName } from "../../core/geometry/model-name.ts";
import type { OpenPair, PhotoProblem } from "../../host/api/contract.ts";
import { Autosave } from "./autosave.svelte.ts";
import { Legend, type LegendEntry } from "./legend.svelte.ts";
import { notices } from "./notices.svelte.ts";
import { Pointing } from "./pointing.svelte.ts";
import { Review } from "./review.svelte.ts";
import { Selection } from "./selection.svelte.ts";
import { Viewport } from "./viewport.svelte.ts";

/** What to open, in the host's ids. */
export interface Origin {
  readonly files: string[];
  readonly options?: ReadOptions;
  /** These are fitted with their own model, whichever the user chose last. */
  readonly kind?: "demo" | "draft";
}

/** A document, and what was selected when it was last edited, which an undo brings back. */
interface Moment {
  readonly document: PairDocument;
  readonly selected: Int32Array;
  readonly isFit: boolean;
}

export interface Edit extends Step {
  /** Whether the structures come from a fit, which may have left no place for some names. */
  readonly isFit?: boolean;
}

/** Each step keeps a few arrays, so the steps to keep fall as the rows grow: 100 at the limit. */
const HISTORY_ROWS = 20_000_000;

/** An open pair: its document with its history, and all that the window keeps about it. */
export class EditedPair {
  readonly id: string;
  readonly title: string;
  readonly origin: Origin;
  readonly pointing = new Pointing();
  readonly legend = new Legend(() => this.document);
  readonly selection = new Selection(() => this.document);
  readonly review = new Review(() => this.document, this.selection);
  readonly viewport: Viewport;
  readonly autosave: Autosave;
  history: History<Moment>;
  readonly document: PairDocument;
  readonly comparison: LabelComparison | null;
  photoProblems: readonly PhotoProblem[];
  /** While the pair is matched and fitted for the first time, which is not a step to undo. */
  isOpening = $state(false);

  constructor(opened: OpenPair, origin: Origin) {
    this.id = opened.id;
    this.title = opened.title;
    this.origin = origin;
    this.history = $state.raw(startHistory(momentOf(opened.document)));
    this.document = $derived(this.history.present.document);
    this.comparison = $derived(
      this.document.reference && compareLabels(this.document.labels, this.document.reference),
    );
    this.photoProblems = $state.raw(opened.photoProblems);
    this.viewport = new Viewport(opened.document.points, () => this.document);
    this.autosave = new Autosave(opened, () => this.document);
  }

  /** The structure that the user is working on. */
  get structure(): LegendEntry | null {
    const entry = this.legend.of(this.selection.label ?? 0);
    return entry.label > 0 ? entry : null;
  }

  /** The row that is lit and shown in the loupe. */
  get inspectedRow(): number | null {
    return this.pointing.fence ? null : (this.pointing.row ?? this.selection.single);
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

  /** The newest document of this model whose names and colours are as the user left them. */
  lastByHand(model: ModelName): PairDocument | undefined {
    const { past, present } = this.history;
    return [...past.map(({ state }) => state), present].findLast(
      ({ document, isFit }) => !isFit && document.model === model,
    )?.document;
  }

  /** Takes a step that can be undone, and saves it. */
  edit(step: Edit, next: PairDocument): void {
    if (next === this.document) return;
    if (this.isOpening) return this.#arriveAt(startHistory(momentOf(next)));
    const present = { ...this.history.present, selected: this.selection.rows };
    const limit = Math.floor(HISTORY_ROWS / Math.max(next.points.count, 20_000));
    this.#arriveAt(record({ ...this.history, present }, step, momentOf(next, step.isFit), limit));
    this.autosave.save();
  }

  undo(): void {
    this.#travelTo(undo(this.history));
  }

  redo(): void {
    this.#travelTo(redo(this.history));
  }

  #travelTo(history: History<Moment>): void {
    notices.clearNews();
    this.#arriveAt(history);
    this.selection.pick(history.present.selected);
    this.review.followSelection();
    this.autosave.save();
  }

  #arriveAt(history: History<Moment>): void {
    const { points } = this.document;
    const { entries } = this.legend;
    notices.retract(this.document);
    this.history = history;
    this.legend.outlive(entries);
    this.pointing.spotlight = null;
    if (haveSameRows(points, this.document.points)) return;
    // Rows are known by their indices, and these now mean other rows.
    this.selection.clear();
    this.pointing.row = null;
    this.review.startOver();
  }
}

function momentOf(document: PairDocument, isFit = false): Moment {
  return { document, selected: new Int32Array(), isFit };
}
