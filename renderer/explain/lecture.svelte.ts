/** The viewer's data and its fits. Nothing here changes the open pair. */
import type { RansacRun } from "../../core/geometry/sequential-ransac.ts";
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

/** Of one subject. What is missing is still being worked out, or has failed. */
interface Fits extends Partial<Record<MethodName, Explanation>> {
  readonly subject?: Subject;
  readonly baseline?: Baseline;
  readonly failure?: string;
}

export class Lecture {
  /** Of a demo of points that is drawn anew. Null shows the open pair. */
  conditions = $state.raw<Conditions | null>(null);
  readonly subject: Subject;
  /** The fits of an earlier subject stay until all of the next one's are there. */
  fits = $state.raw<Fits>({});
  progress = $state<Partial<Record<MethodName, Progress>>>({});
  readonly #pair: EditedPair;
  readonly #control = new AbortController();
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
   * Fits the subject, and again if it has changed meanwhile. A fit is not cancelled for the next, or
   * none would end during a drag.
   */
  async follow(): Promise<void> {
    if (this.#isFitting) return;
    this.#isFitting = true;
    while (!this.#control.signal.aborted && this.isStale) await this.#fit(this.subject);
    this.#isFitting = false;
  }

  /** Cancels the fits that are still running. */
  close(): void {
    this.#control.abort();
  }

  async #fit(subject: Subject): Promise<void> {
    const { document, palette, known } = subject;
    const { points, model, fitSettings } = document;
    const { signal } = this.#control;
    const isFirst = !this.fits.subject;
    let fits: Fits = { subject };
    const add = (more: Fits): void => {
      fits = { ...fits, ...more };
      if (isFirst) this.fits = fits;
    };
    const explain = async (
      method: MethodName,
      like?: Promise<Explanation>,
    ): Promise<Explanation> => {
      const input = { points, model, settings: { ...fitSettings, method } };
      const onProgress = (latest: Progress): void => void (this.progress[method] = latest);
      const [{ result, trace }, other] = await Promise.all([
        runJob("explain", input, { signal, onProgress }),
        like,
      ]);
      const others = other ? [known, other.result.labels] : [known];
      const explanation = { ...subject, trace, result: palette.renumbered(result, ...others) };
      add({ [method]: explanation });
      return explanation;
    };

    const rows = sampleOfRows(points.count, SEARCH_ROWS);
    const thresholds = thresholdsFor(this.#pair.viewport.frames[0], points.dimension);
    const request = { points: selectRows(points, rows), model, thresholds, seed: fitSettings.seed };
    const hf = explain("hf");
    const runs: Promise<RansacRun[]> = runJob("ransac", request, { signal });
    const outcomes = await Promise.allSettled([
      Promise.all([hf, runs]).then(([fit, all]) => add({ baseline: new Baseline(fit, rows, all) })),
      explain("paper", hf),
    ]);
    const failed = outcomes.find((outcome) => outcome.status === "rejected");
    if (!signal.aborted) this.fits = { ...fits, failure: failed && messageOf(failed.reason) };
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
