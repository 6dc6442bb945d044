/**
 * What a clip's frames show whatever their labels are: superpixels, flow and motion. Each part is made
 * when it is first asked for, beside the labelling, and kept until it is released.
 */
import pLimit, { type LimitFunction } from "p-limit";
import type { Segmentation } from "../masks/segmentation.ts";
import type { ClipFrames } from "./clip.ts";
import type { FarPair, Step } from "./motion/frame-pairs.ts";
import type { Links, FlowGrid } from "./motion/flow-grid.ts";
import { longestSpan } from "./motion/tracks.ts";
import type { ClipOperations } from "./operations.ts";
import type { StepInput, StepName, StepResult } from "./steps.ts";

/** A far pair starts at every `stride`-th frame, and spans as many steps as its tracks last, within these limits. */
export const FAR = { stride: 4, least: 3, most: 8 };

export class Footage {
  readonly #frames = new Map<number, Promise<Segmentation>>();
  readonly #steps = new Map<number, Promise<Step>>();
  readonly #farPairs = new Map<number, Promise<(FarPair & { span: number }) | null>>();
  /** It leaves a thread to the labelling, unless that is waiting. */
  readonly #queue: LimitFunction;
  #waiting = 0;
  #isClosed = false;

  /** @param options With a `seed`, the steps also tell what moves. */
  constructor(
    private readonly operations: ClipOperations,
    readonly clip: ClipFrames,
    private readonly options: { seed?: number; signal?: AbortSignal; onStep?: () => void },
  ) {
    this.#queue = pLimit(Math.max(1, operations.threads - 1));
  }

  async run<Name extends StepName>(name: Name, input: StepInput<Name>): Promise<StepResult<Name>> {
    this.#checkWanted();
    const result = await this.operations.perform({ name, input });
    this.#checkWanted();
    return result as StepResult<Name>;
  }

  /** Gives all threads to the footage until this is done. */
  async waitFor<Result>(needed: Promise<Result>): Promise<Result> {
    const count = (change: number): void => {
      this.#waiting += change;
      this.#queue.concurrency = Math.max(1, this.operations.threads - (this.#waiting ? 0 : 1));
    };
    count(1);
    return needed.finally(() => count(-1));
  }

  frame(index: number): Promise<Segmentation> {
    return cached(this.#frames, index, () =>
      this.#queue(async () => {
        this.#checkWanted();
        return this.run("prepareFrame", {
          pixels: await this.clip.load(index),
          size: this.clip.size,
        });
      }),
    );
  }

  /** From this frame to the next. */
  step(index: number): Promise<Step> {
    return cached(this.#steps, index, async () => {
      const frames = await Promise.all([this.frame(index), this.frame(index + 1)]);
      const { seed } = this.options;
      const step = await this.#queue(() => this.run("followStep", { frames, seed }));
      this.options.onStep?.();
      return step;
    });
  }

  /** Frame `from` as the source of its neighbour's labels. Null across a cut. */
  async source(
    from: number,
    neighbour: number,
  ): Promise<{ frame: Segmentation; flow: FlowGrid; links: Links } | null> {
    const { isCut, flows, links } = await this.step(Math.min(from, neighbour));
    const view = Number(neighbour > from);
    return isCut ? null : { frame: await this.frame(from), flow: flows[view], links: links[view] };
  }

  /** The one that starts at this frame, if there is one. */
  farPair(index: number): Promise<(FarPair & { span: number }) | null> {
    return cached(this.#farPairs, index, async () => {
      if (index < 0 || index % FAR.stride !== 0) return null;
      const end = Math.min(index + FAR.most, this.clip.count - 1);
      const steps = await Promise.all(range(index, end).map((at) => this.step(at)));
      const cut = steps.findIndex(({ isCut }) => isCut);
      const inShot = cut < 0 ? steps : steps.slice(0, cut);
      const { span, tracks } = longestSpan(inShot.map(({ flows }) => flows[0]));
      if (span < FAR.least) return null;
      const frames = await Promise.all([this.frame(index), this.frame(index + span)]);
      const seed = this.options.seed ?? 0;
      const pair = await this.#queue(() => this.run("observeFarPair", { frames, tracks, seed }));
      return pair && { span, ...pair };
    });
  }

  release(isSpent: (index: number) => boolean): void {
    for (const index of this.#frames.keys()) if (isSpent(index)) this.#frames.delete(index);
    for (const index of this.#steps.keys()) if (isSpent(index)) this.#steps.delete(index);
    for (const index of this.#farPairs.keys())
      if (isSpent(index + FAR.most)) this.#farPairs.delete(index);
  }

  /** What was asked for ahead and has not begun is dropped. */
  close(): void {
    this.#isClosed = true;
  }

  #checkWanted(): void {
    this.options.signal?.throwIfAborted();
    if (this.#isClosed) throw new Error("The clip is closed");
  }
}

/** A failure is reported to whoever needs the value, which may be later, or never. */
function cached<Value>(
  values: Map<number, Promise<Value>>,
  index: number,
  make: () => Promise<Value>,
): Promise<Value> {
  const value = values.get(index) ?? make();
  value.catch(() => {});
  values.set(index, value);
  return value;
}

/** From `first` up to `end`. */
export function range(first: number, end: number): number[] {
  return Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at);
}
