import { untrack } from "svelte";
import type { PairDocument } from "../../core/project/document.ts";
import type { MaskOutline } from "../../core/project/paint-paths.ts";
import type { MaskStroke } from "../../core/geometry/painting.ts";
import { colourOf } from "../../core/project/palette.ts";
import type { View } from "../../core/geometry/views.ts";
import type { MaskRequest as Request } from "../../core/pipeline/operations.ts";
import { maskRequestOf } from "../../core/pipeline/pipeline.ts";
import { TO_THE_END } from "../api/client.ts";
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
    return this.arePossible && this.#answer?.outlines !== null;
  }

  get areStale(): boolean {
    if (!this.arePossible) return false;
    const answer = this.#answer;
    if (answer?.request !== this.#request) return true;
    return !answer?.outlines && answer?.reconnections !== connection.reconnections;
  }

  /** The strokes that the outlines do not reflect yet. */
  get freshStrokes(): readonly MaskStroke[] {
    const known = this.#answer?.request.maskStrokes ?? [];
    return this.#subject.document.maskStrokes.filter((stroke) => !known.includes(stroke));
  }

  outlinesIn(view: View): readonly MaskOutline[] {
    const answer = this.#answer;
    const isOfPhoto = answer?.request.photos[view] === this.#request?.photos[view];
    return (isOfPhoto && answer?.outlines?.[view]) || [];
  }

  colourOf(label: number): string {
    const structure = this.#structures.find((each) => each.label === label);
    return colourOf(structure ?? { label, colour: null });
  }

  /** To be run as an effect while they are wanted. One job runs at a time, then the latest. */
  follow(): (() => void) | undefined {
    const request = this.#request;
    if (!this.areStale) this.#structures = this.#subject.document.structures;
    if (!request || !this.areStale || this.#isAsking) return undefined;
    const { structures } = untrack(() => this.#subject.document);
    const timer = setTimeout(() => void this.#ask(request, structures), DEBOUNCE_MS);
    return () => clearTimeout(timer);
  }

  async #ask(request: Request, structures: PairDocument["structures"]): Promise<void> {
    this.#isAsking = true;
    const { reconnections } = connection;
    const outlines = await operations.masks(request, { signal: TO_THE_END }).catch((error) => {
      if (this.areInUse) notices.tell(`The masks cannot be shown. ${messageOf(error)}`);
      return null;
    });
    this.#answer = { request, outlines, reconnections };
    this.#structures = structures;
    this.#isAsking = false;
  }
}

function requestFor({ document, photoHashes }: Subject): Request | null {
  return photoHashes && document.structures.length > 0 ? maskRequestOf(document) : null;
}

function isSame(a: Request, b: Request): boolean {
  const small = ({ photos, model, structures }: Request): string =>
    JSON.stringify([photos, model, structures]);
  const large = ["points", "labels", "maskStrokes", "ignored"] as const;
  return large.every((key) => a[key] === b[key]) && small(a) === small(b);
}
