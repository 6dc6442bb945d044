import type { PairDocument } from "../../core/document/document.ts";
import type { OpenPair, SaveState } from "../../host/api/contract.ts";
import { call } from "../api/client.ts";
import { messageOf } from "./notices.svelte.ts";

/** A hidden window draws no frames, so a save waits no longer than this for one. */
const MOST_WAIT_MS = 100;

/** Sending a document takes longer than showing its edit, so the edit is shown first. */
function frameDrawn(): Promise<void> {
  if (document.hidden) return Promise.resolve();
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, MOST_WAIT_MS);
  });
}

/** Sends every edit to the host at once: one save is in flight, and the latest document is next. */
export class Autosave {
  state: SaveState;
  /** False while the pair is as it was opened, when there is nothing to lose. */
  hasSaved = $state(false);
  /** The id of the draft that holds the work. It outlasts a save that the host did not answer. */
  draft: string | undefined;
  /** Whether the host gave the last save no answer at all. */
  isCutOff = false;
  #unanswered = $state(0);
  #isWaiting = false;
  #queue = Promise.resolve();
  readonly #pair: string;
  readonly #latest: () => PairDocument;

  constructor({ id, saveState }: OpenPair, latest: () => PairDocument) {
    this.state = $state.raw(saveState);
    this.#pair = id;
    this.#latest = latest;
  }

  get isBusy(): boolean {
    return this.#unanswered > 0;
  }

  /** Why the last save did not succeed. */
  get fault(): string | null {
    return "message" in this.state ? this.state.message : null;
  }

  save(): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    void this.#enqueue(async () => {
      await frameDrawn();
      this.#isWaiting = false;
      return call("save", this.#contents());
    });
  }

  /** Saves over what another program wrote. */
  overwrite(): Promise<void> {
    return this.#enqueue(() => call("save", { ...this.#contents(), overwrite: true }));
  }

  saveAs(target: string): Promise<void> {
    return this.#enqueue(() => call("saveAs", { ...this.#contents(), target }));
  }

  /** Waits for every save, and tells whether the work is where it belongs. */
  async isSafe(): Promise<boolean> {
    while (this.isBusy) await this.#queue;
    return this.fault === null;
  }

  #contents(): { pair: string; document: PairDocument } {
    return { pair: this.#pair, document: this.#latest() };
  }

  #enqueue(send: () => Promise<SaveState>): Promise<void> {
    this.#unanswered++;
    this.#queue = this.#queue.then(async () => {
      this.isCutOff = false;
      this.state = await send().catch((error) => {
        this.isCutOff = true;
        return { kind: "failed", message: messageOf(error) };
      });
      this.draft = this.state.kind === "saved" ? undefined : (this.state.draft ?? this.draft);
      this.hasSaved = true;
      this.#unanswered--;
    });
    return this.#queue;
  }
}
