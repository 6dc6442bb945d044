import { untrack } from "svelte";
import type { PairDocument } from "../../core/project/document.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import { type LabelRuns, labelsIn, pixelsOf } from "../../core/geometry/label-runs.ts";
import { type Size, withinPixels } from "../../core/image.ts";
import type { CompletedStroke } from "../../core/project/mask-edits.ts";
import { thinMaskScene } from "../../core/masks/mask.ts";
import { outlinesOfMask } from "../../core/masks/polygons.ts";
import type { MaskStroke } from "../../core/geometry/painting.ts";
import { colourOf } from "../../core/project/palette.ts";
import type { View } from "../../core/geometry/views.ts";
import type { MaskRequest as Request } from "../../core/pipeline/operations.ts";
import { maskRequestOf } from "../../core/pipeline/pipeline.ts";
import { runJob, TO_THE_END } from "../api/client.ts";
import { connection } from "../api/connection.svelte.ts";
import { operations } from "../api/operations.ts";
import { messageOf, notices } from "./notices.svelte.ts";

/** Debounce, so that an edit is drawn and saved before its masks are requested. */
const DEBOUNCE_MS = 40;

interface Subject {
  readonly document: PairDocument;
  readonly photoHashes: [string, string] | null;
}

interface Answer {
  readonly request: Request;
  /** Null if the host failed. */
  readonly outlines: readonly (readonly MaskOutline[])[] | null;
  /** The count when it was asked for. A failure stands only until the next reconnection. */
  readonly reconnections: number;
}

/** A pair's masks as outlines. They follow its edits, and the last ones stay until the next come. */
export class Masks {
  readonly #subject: Subject;
  /** Null where there can be no masks. */
  readonly #request: Request | null;
  #answer = $state.raw<Answer | null>(null);
  #isAsking = $state(false);
  /** Those that are no edit yet, the oldest first. That one may have its fill in its own photo. */
  pendingStrokes = $state.raw<readonly MaskStroke[]>([]);
  #lastStroke: Promise<unknown> = Promise.resolve();
  /** The structures that the answer refers to, for its colours. */
  #structures = $state.raw<PairDocument["structures"]>([]);

  constructor(subject: Subject) {
    this.#subject = subject;
    let last: Request | null = null;
    this.#request = $derived.by(() => {
      const next = requestFor(subject);
      return (last = next && last && isSame(next, last) ? last : next);
    });
  }

  get arePossible(): boolean {
    return this.#request !== null;
  }

  /** Whether they replace the convex hulls of the matches. */
  get areInUse(): boolean {
    return this.#request !== null && this.#answer?.outlines !== null;
  }

  get areStale(): boolean {
    return this.pendingStrokes.length > 0 || this.#needAsking;
  }

  get #needAsking(): boolean {
    const request = this.#request;
    if (!request?.structures.length || request.frozenMasks.every(Boolean)) return false;
    const answer = this.#answer;
    if (answer?.request !== this.#request) return true;
    return !answer?.outlines && answer?.reconnections !== connection.reconnections;
  }

  outlinesIn(view: View): readonly MaskOutline[] {
    const { frozenMasks, photos, structures } = this.#subject.document;
    if (structures.length === 0) return [];
    if (frozenMasks[view] && photos[view]) return outlinesOfFrozen(frozenMasks[view], photos[view]);
    const answer = this.#answer;
    const isOfPhoto = answer?.request.photos[view] === this.#request?.photos[view];
    return (isOfPhoto && answer?.outlines?.[view]) || [];
  }

  colourOf(label: number): string {
    const structure = [...this.#structures, ...this.#subject.document.structures].find(
      (each) => each.label === label,
    );
    return colourOf(structure ?? { label, colour: null });
  }

  /** To be run as an effect while they are wanted. One job runs at a time, then the latest. */
  follow(): (() => void) | undefined {
    const request = this.#request;
    if (!this.#needAsking) this.#structures = this.#subject.document.structures;
    if (!request || !this.#needAsking || this.#isAsking || this.pendingStrokes.length > 0)
      return undefined;
    const { structures } = untrack(() => this.#subject.document);
    const timer = setTimeout(() => void this.#ask(request, structures), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }

  /**
   * Has the host work out a stroke, after those before it. Its outlines show at once if `apply`
   * makes an edit of it, and says so.
   */
  complete(stroke: MaskStroke, apply: (completed: CompletedStroke) => boolean): Promise<void> {
    this.pendingStrokes = [...this.pendingStrokes, stroke];
    const work = async (): Promise<void> => {
      const request = this.#request;
      if (!request) return;
      const [scene, control] = [thinMaskScene(request), { signal: TO_THE_END }];
      const filled = await runJob("fillStroke", { ...scene, stroke }, control);
      this.pendingStrokes = this.pendingStrokes.with(0, filled);
      const { outlines, ...completed } = await runJob(
        "stroke",
        { ...scene, stroke: filled },
        control,
      );
      if (!apply(completed)) return;
      this.#answer = { request, outlines, reconnections: connection.reconnections };
    };
    const done = this.#lastStroke.then(work).finally(() => {
      this.pendingStrokes = this.pendingStrokes.slice(1);
    });
    this.#lastStroke = Promise.allSettled([done]);
    return done;
  }

  async strokesDone(): Promise<void> {
    while (this.pendingStrokes.length > 0) await this.#lastStroke;
  }

  /** Has the host compile the code for strokes while the user aims the first one. */
  rehearse(): void {
    const request = untrack(() => this.#request);
    if (!request || isRehearsed) return;
    isRehearsed = true;
    // Whatever fails here fails again, with a message, at a real stroke.
    runJob("rehearseStroke", thinMaskScene(request), { signal: TO_THE_END }).catch(() => {});
  }

  async #ask(request: Request, structures: PairDocument["structures"]): Promise<void> {
    this.#isAsking = true;
    const [{ reconnections }, earlier] = [connection, this.#answer];
    const outlines = await operations.masks(request, { signal: TO_THE_END }).catch((error) => {
      if (this.areInUse) notices.tell(`The masks cannot be shown. ${messageOf(error)}`);
      return null;
    });
    // A stroke may have brought newer ones.
    if (this.#answer === earlier) this.#answer = { request, outlines, reconnections };
    this.#structures = structures;
    this.#isAsking = false;
  }
}

let isRehearsed = false;

/** A larger frozen mask is traced at this size, since the page waits for it. */
const TRACED_PIXELS = 2_100_000;

const traced = new WeakMap<LabelRuns, readonly MaskOutline[]>();

export function outlinesOfFrozen(mask: LabelRuns, photo: Size): readonly MaskOutline[] {
  const size = withinPixels(mask, TRACED_PIXELS);
  const outlines = traced.get(mask) ?? outlinesOfMask(pixelsOf(mask, size), labelsIn(mask), photo);
  traced.set(mask, outlines);
  return outlines;
}

function requestFor({ document, photoHashes }: Subject): Request | null {
  return photoHashes ? maskRequestOf(document) : null;
}

function isSame(a: Request, b: Request): boolean {
  const small = ({ photos, model, structures }: Request): string =>
    JSON.stringify([photos, model, structures]);
  const large = ["points", "labels", "maskStrokes", "frozenMasks", "ignored"] as const;
  return large.every((key) => a[key] === b[key]) && small(a) === small(b);
}
