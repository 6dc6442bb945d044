import { untrack } from "svelte";
import {
  applyPatch,
  type ClipEdit,
  editBetween,
  editOfFit,
  withThings,
} from "../../../core/clip/editing/edit.ts";
import { type FrameContents, pairOfFrames } from "../../../core/clip/editing/frame-pair.ts";
import { BACKGROUND, partnerOf, type Thing, thingsOf } from "../../../core/clip/editing/project.ts";
import type { View } from "../../../core/geometry/views.ts";
import { InputError } from "../../../core/input-error.ts";
import type { PairDocument } from "../../../core/project/document.ts";
import type { History, Step } from "../../../core/project/history.ts";
import type { ClipNews, OpenedClip } from "../../../host/server/contract.ts";
import { type Edit, EditedPair, type Origin } from "../edited-pair.svelte.ts";
import { notices } from "../notices.svelte.ts";
import { task } from "../task.svelte.ts";
import { ClipLink } from "./clip-link.svelte.ts";
import { FrameCache, versionOf } from "./frame-cache.ts";

/** Frames a second, where no video tells. Slow enough to see a mask go wrong. */
const FRAME_RATE = 12;

type Frames = readonly [FrameContents, FrameContents];

/**
 * A clip in the window: the pair of one frame, whose document is swapped at each step. So the zoom,
 * the tool and the chosen thing stay. Its edits and its history are those of the whole clip.
 */
export class EditedClip extends EditedPair {
  readonly link: ClipLink;
  readonly files: OpenedClip["files"];
  /** The frame that is shown, and the one that is on its way. */
  index = $state(0);
  wanted = $state(0);
  isPlaying = $state(false);
  readonly things: readonly Thing[];
  readonly #cache: FrameCache;
  readonly #blank: PairDocument;
  readonly #frameRate: number;
  /** Null while the pair is not fitted. */
  #frames: Frames | null = null;
  #styles: readonly Thing[] = [];
  /** What the document was made from. An edit makes it unknown. */
  #version = "";
  /** Counts edits and steps, so that a frame that comes late replaces nothing newer. */
  #turn = 0;
  #gesture: unknown;

  constructor(opened: OpenedClip, origin: Origin) {
    const link = new ClipLink(opened);
    super(opened.pair, origin, link);
    this.link = link;
    this.files = opened.files;
    this.things = $derived(thingsOf({ frames: link.frames, things: link.news.things }));
    this.viewport.prefersOne = true;
    this.#cache = new FrameCache(link, opened);
    this.#blank = opened.pair.document;
    this.#frameRate = opened.frameRate ?? FRAME_RATE;
  }

  /** The frame that a view shows, counted from 1. */
  numberIn(view: View): number {
    return 1 + (view === 0 ? this.index : partnerOf(this.index, this.files.length));
  }

  /** Edits that are under way end first, in the frame where they began. */
  async goTo(index: number): Promise<void> {
    if (this.pointing.isDragging) return;
    this.wanted = Math.min(Math.max(index, 0), this.files.length - 1);
    await Promise.all([task.editsDone(), this.masks.strokesDone()]);
    if (await this.link.isSafe()) return this.#load();
    [this.wanted, this.isPlaying] = [this.index, false];
    throw new InputError("This frame's last edit is not saved yet.");
  }

  async play(): Promise<void> {
    if (this.isPlaying) return;
    this.isPlaying = true;
    const playing = (this.#gesture = {});
    const goesOn = (): boolean => this.isPlaying && this.#gesture === playing;
    for (let due = performance.now(); goesOn();) {
      if (this.pointing.isDragging) return void (this.isPlaying = false);
      await this.goTo((this.index + 1) % this.files.length);
      due = Math.max(due + 1000 / this.#frameRate, performance.now());
      await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
    }
  }

  /** The body of an effect: shows what the fit or a carried correction has changed in this pair. */
  follow(): void {
    void this.link.news;
    if (this.link.isBusy || this.link.fault || this.pointing.isDragging) return;
    untrack(() => this.wanted === this.index && void this.#load());
  }

  override edit({ description, gesture, isFit }: Edit, next: PairDocument): void {
    const frames = this.#frames;
    if (next === this.document || !frames) return;
    if (next.model !== "fundamental") {
      throw new InputError(
        "A clip holds moving things. Export this pair as a project to look for planes in it.",
      );
    }
    const background = next.structures.find((it) => it.background)?.label ?? BACKGROUND;
    if (!isFit && background !== BACKGROUND)
      return this.merge(description, [background, BACKGROUND]);
    const edit = isFit ? editOfFit(next) : editBetween(this.document, next);
    if (Object.keys(edit).length === 0) return;
    const joins = gesture !== undefined && gesture === this.#gesture;
    this.#gesture = gesture;
    const [first, second] = frames.map((frame, view) => {
      const patch = edit.patches?.[view];
      return patch ? { ...frame, mask: applyPatch(frame.mask, patch) } : frame;
    });
    this.#frames = [{ ...first, rows: edit.rows ?? first.rows }, second];
    this.#styles = withThings(this.#styles, edit.things);
    const isReviewed = edit.isReviewed ?? this.document.status === "reviewed";
    this.#send(
      { ...edit, description, joins },
      pairOfFrames(this.#frames, this.#styles, isReviewed),
    );
  }

  /** In every frame. They keep the lowest id, unless one is the background, and the first name. */
  merge(description: string, ids: readonly number[]): void {
    const into = ids.includes(BACKGROUND) ? BACKGROUND : Math.min(...ids);
    const parts = this.#styles.filter(({ id }) => ids.includes(id)).sort((a, b) => a.id - b.id);
    const [name = null, colour = null] = (["name", "colour"] as const).map(
      (field) => parts.find((thing) => thing[field] !== null)?.[field],
    );
    const things = into === BACKGROUND ? [] : [{ ...parts[0], id: into, name, colour }];
    const merged = { things: ids.filter((id) => id !== into), into };
    if (merged.things.length === 0) throw new InputError("A clip keeps its background.");
    this.#gesture = undefined;
    this.#send({ description, things, merged }, this.document);
    this.selection.clear();
    this.selection.label = into === BACKGROUND ? null : into;
  }

  /** It goes to the frame in which the step was taken. */
  override travel(steps: number): void {
    const { link } = this;
    if (steps === 0) return;
    this.#turn++;
    [this.#gesture, this.isPlaying] = [undefined, false];
    notices.expire("document");
    link.send({ kind: "travel", steps });
    void link
      .isSafe()
      .then(() => this.goTo(link.news[steps < 0 ? "future" : "past"].at(-1)?.index ?? this.index));
  }

  #send(edit: Omit<ClipEdit, "index">, document: PairDocument): void {
    const { description, joins } = edit;
    const past = [
      ...this.history.past.slice(0, joins ? -1 : undefined),
      stepOf({ description, index: this.index }),
    ];
    this.#turn++;
    [this.#version, this.isPlaying, this.wanted] = ["", false, this.index];
    this.link.send({ kind: "edit", edit: { ...edit, index: this.index } });
    notices.expire("document");
    this.show({ document, history: { ...this.history, past, future: [] } });
  }

  async #load(): Promise<void> {
    const { wanted: index, link } = this;
    const turn = ++this.#turn;
    const indices = [index, partnerOf(index, this.files.length)];
    const styles = withThings(this.things, link.news.things);
    const isReviewed = !!link.frames[index]?.isReviewed;
    const version = JSON.stringify([
      index,
      indices.map((at) => versionOf(link.frames[at])),
      isReviewed,
      styles,
    ]);
    const history = historyOf(link.news);
    if (version === this.#version) return this.show({ document: this.document, history });

    const [first, second] = await Promise.all(indices.map((at) => this.#cache.get(at))).catch(
      (error: unknown) => {
        if (turn === this.#turn) [this.wanted, this.isPlaying] = [this.index, false];
        throw error;
      },
    );
    if (turn !== this.#turn) return;
    const direction = index < this.index ? -1 : 1;
    if (index !== this.index) {
      this.review.stop();
      this.viewport.turnTo(0);
      this.pointing.pending = this.pointing.polygon = null;
      this.photoProblems = [];
    }
    this.#frames = first && second && [first, second];
    [this.#version, this.#styles, this.index, this.isOpening] = [
      version,
      styles,
      index,
      !this.#frames,
    ];
    const [one, other] = indices.map((at) => this.#cache.photoOf(at));
    const document = this.#frames
      ? pairOfFrames(this.#frames, styles, isReviewed)
      : { ...this.#blank, photos: [one, other] as const };
    this.show({ document, history });
    // After this frame is drawn.
    setTimeout(() => void this.#cache.prefetch(index, direction));
  }
}

/** The host holds what it changes. */
function stepOf({ description, index }: ClipNews["past"][number]): Step {
  return { description: `${description}, in frame ${index + 1}`, change: {} };
}

function historyOf(news: ClipNews): History {
  const [past, future] = [news.past, news.future].map((steps) => steps.map(stepOf));
  return { before: "edits", past, future };
}
