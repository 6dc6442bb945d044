/** The viewer's data and its fits. Nothing here changes the open pair. */
import { SEARCH_ROWS } from "../../core/hf/default/problem.ts";
import type { MethodName } from "../../core/hf/settings.ts";
import { keypointRows } from "../../core/pipeline/flow-fit.ts";
import { sampleOfRows, selectRows } from "../../core/points.ts";
import type { Progress } from "../../core/progress.ts";
import { blankDocument } from "../../core/project/document.ts";
import { keepRows } from "../../core/project/rows.ts";
import { type Conditions, type DemoShapes, shapeDemo } from "../../core/synthetic/shape-demo.ts";
import { runJob } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { messageOf } from "../state/notices.svelte.ts";
import { Palette } from "./identity.ts";
import type { Explanation, Subject } from "./stage.ts";
import { Baseline, thresholdsFor } from "./stages/ransac.ts";

/** What the slides are made from. The others need the default method's fit. */
export const FIT_NAMES = ["hf", "baseline", "paper"] as const;

export type FitName = (typeof FIT_NAMES)[number];

interface Fits extends Partial<Record<MethodName, Explanation>> {
  readonly subject?: Subject;
  readonly baseline?: Baseline;
  readonly failure?: string;
}

export class Lecture {
  /** Of a demo of points that is drawn anew. Null shows the open pair. */
  conditions = $state.raw<Conditions | null>(null);
  readonly subject: Subject;
  /** Those of an earlier subject stay until the next one's are all there. */
  fits = $state.raw<Fits>({});
  progress = $state<Partial<Record<MethodName, Progress>>>({});
  readonly #pair: EditedPair;
  readonly #control = new AbortController();
  #wanted: readonly FitName[] = [];
  #isFitting = false;

  constructor(pair: EditedPair) {
    this.#pair = pair;
    const open = $derived(openSubject(pair));
    const shapes = pair.origin.demo?.shapes;
    this.subject = $derived(
      shapes && this.conditions ? redrawn(open, shapes, this.conditions) : open,
    );
  }

  get isStale(): boolean {
    return this.fits.subject !== this.subject;
  }

  /**
   * Makes these fits of the subject, and again if it has changed meanwhile. A fit is not cancelled for the next, or
   * none would end during a drag.
   */
  async follow(wanted: readonly FitName[]): Promise<void> {
    this.#wanted = wanted;
    if (this.#isFitting) return;
    this.#isFitting = true;
    while (!this.#control.signal.aborted && !this.#isDone) await this.#fit(this.subject);
    this.#isFitting = false;
  }

  /** Cancels the fits that are still running. */
  close(): void {
    this.#control.abort();
  }

  get #isDone(): boolean {
    return !this.isStale && (!!this.fits.failure || this.#wanted.every((name) => this.fits[name]));
  }

  async #fit(subject: Subject): Promise<void> {
    const replaces = this.isStale && !!this.fits.subject;
    let fits: Fits = this.isStale ? { subject } : this.fits;
    const add = (more: Fits): void => {
      fits = { ...fits, ...more };
      if (!replaces) this.fits = fits;
    };
    const hf = fits.hf ? Promise.resolve(fits.hf) : this.#explain(subject, "hf");
    const makers = {
      hf: () => hf,
      baseline: () => this.#baseline(subject, hf),
      paper: () => this.#explain(subject, "paper", hf),
    };
    const missing = FIT_NAMES.filter(
      (name) => !fits[name] && (name === "hf" || this.#wanted.includes(name)),
    );
    const outcomes = await Promise.allSettled(
      missing.map(async (name) => add({ [name]: await makers[name]() })),
    );
    const failed = outcomes.find((outcome) => outcome.status === "rejected");
    if (!this.#control.signal.aborted)
      this.fits = { ...fits, failure: failed && messageOf(failed.reason) };
  }

  /** A structure that the editor lacks is numbered as in `like`. */
  async #explain(
    subject: Subject,
    method: MethodName,
    like?: Promise<Explanation>,
  ): Promise<Explanation> {
    const { document, palette, known } = subject;
    const { points, model, fitSettings } = document;
    const input = { points, model, settings: { ...fitSettings, method } };
    const onProgress = (latest: Progress): void => void (this.progress[method] = latest);
    const { result, trace } = await runJob("explain", input, {
      signal: this.#control.signal,
      onProgress,
    });
    const others = like ? [known, (await like).result.labels] : [known];
    return { ...subject, trace, result: palette.renumbered(result, ...others) };
  }

  async #baseline({ document }: Subject, hf: Promise<Explanation>): Promise<Baseline> {
    const { points, model, fitSettings } = document;
    const rows = sampleOfRows(points.count, SEARCH_ROWS);
    const thresholds = thresholdsFor(this.#pair.viewport.frames[0], points.dimension);
    const input = { points: selectRows(points, rows), model, thresholds, seed: fitSettings.seed };
    const runs = await runJob("ransac", input, { signal: this.#control.signal });
    return new Baseline(await hf, rows, runs);
  }
}

/** HF is given none of the rows that optical flow adds after it. */
function openSubject(pair: EditedPair): Subject {
  const document = keepRows(pair.document, keypointRows(pair.document));
  const palette = new Palette(document.model, pair.legend.entries);
  return { document, known: document.labels, palette };
}

/** The demo under other conditions. Each shape keeps the label that the editor has for it. */
function redrawn(
  { document, known, palette }: Subject,
  shapes: DemoShapes,
  conditions: Conditions,
): Subject {
  const original = shapeDemo(shapes).labels;
  // A row's id is its place in the demo as it was opened.
  const labelOf = palette.numbering(
    document.ids.map((id) => original[id] ?? 0),
    known,
  );
  const { points, labels } = shapeDemo(shapes, conditions);
  const { model, fitSettings } = document;
  return {
    document: { ...blankDocument(points, model), fitSettings, reference: labels },
    known: labels.map(labelOf),
    palette,
  };
}
