import pLimit from "p-limit";
import type { Move, Project } from "../../core/project/history.ts";
import type { Calls, OpenPair, SaveState } from "../../host/server/contract.ts";
import { call } from "../api/client.ts";
import { messageOf } from "./notices.svelte.ts";

/** A hidden window draws no frames, so a save waits no longer than this for one. */
const MAX_WAIT_MS = 100;

/** An edit is shown before it is sent. */
function frameDrawn(): Promise<void> {
  if (globalThis.document?.hidden ?? true) return Promise.resolve();
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, MAX_WAIT_MS);
  });
}

/** Sends every edit to the host at once: one save is in flight, and all since go in the next. */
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
  readonly #queue = pLimit(1);
  /** What the host's copy lacks. Null if we cannot tell, so that it needs the whole. */
  #unsent: Move[] | null = [];
  #revision = 0;
  readonly #pair: string;
  readonly #latest: () => Project;

  constructor({ id, saveState }: OpenPair, latest: () => Project) {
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

  /** To be told of every move, in order. */
  note(move: Move): void {
    this.#unsent?.push(move);
  }

  /** To be told when the project changes by other than moves. The next save sends all of it. */
  noteReplaced(): void {
    this.#unsent = null;
  }

  save(): void {
    if (this.#isWaiting) return;
    this.#isWaiting = true;
    void this.enqueue(async () => {
      await frameDrawn();
      this.#isWaiting = false;
      const answer = this.#unsent && (await this.#sendMoves(this.#unsent));
      return answer && answer.kind !== "stale" ? answer : call("save", this.#whole());
    });
  }

  /** Saves over what another program wrote. */
  overwrite(): Promise<void> {
    return this.enqueue(() => call("save", { ...this.#whole(), overwrite: true }));
  }

  saveAs(target: string): Promise<void> {
    return this.enqueue(() => call("saveAs", { ...this.#whole(), target }));
  }

  /** Waits for every save, and tells whether the work is where it belongs. */
  async isSafe(): Promise<boolean> {
    while (this.isBusy) await this.#queue(() => {});
    return this.fault === null;
  }

  #sendMoves(moves: Move[]): Promise<Calls["edit"]["output"]> {
    this.#unsent = [];
    return call("edit", { pair: this.#pair, revision: this.#revision++, moves });
  }

  #whole(): Calls["save"]["input"] {
    this.#unsent = [];
    return { pair: this.#pair, ...this.#latest(), revision: ++this.#revision };
  }

  protected enqueue(send: () => Promise<SaveState>): Promise<void> {
    this.#unanswered++;
    return this.#queue(async () => {
      this.isCutOff = false;
      this.state = await send().catch((error) => {
        this.isCutOff = true;
        this.#unsent = null;
        return { kind: "failed", message: messageOf(error) };
      });
      this.draft = this.state.kind === "saved" ? undefined : (this.state.draft ?? this.draft);
      this.hasSaved = true;
      this.#unanswered--;
    });
  }
}
