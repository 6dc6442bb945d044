/** Gathers the evidence around a block of frames, and finds what it agrees to move. */
import { FAR, type Footage, range } from "./footage.ts";
import type { FrameMotion, ObservedPair } from "./motion/consensus.ts";

/** Frames: a block, and the evidence that it takes from before and after it. */
export const BLOCK = 8;
const [BEFORE, AFTER] = [8, 12];

/** The frames around the block that starts at `first`, their steps, and their observed pairs. */
export async function evidenceFor(
  footage: Footage,
  first: number,
): Promise<{ from: number; to: number; cuts: number[]; pairs: ObservedPair[] }> {
  const from = Math.max(0, first - BEFORE);
  const to = Math.min(footage.clip.count - 1, first + BLOCK + AFTER);
  const [steps, farPairs] = await Promise.all([
    Promise.all(range(from, to).map((index) => footage.step(index))),
    Promise.all(
      range(from, Math.min(to, first + BLOCK + AFTER - FAR.most + 1)).map((index) =>
        footage.farPair(index),
      ),
    ),
  ]);
  const pairs = [...steps.entries(), ...farPairs.entries()].flatMap(
    ([at, pair]): ObservedPair[] => {
      if (!pair?.observation) return [];
      return [
        { ...pair.observation, frames: [from + at, from + at + ("span" in pair ? pair.span : 1)] },
      ];
    },
  );
  const cuts = steps.flatMap(({ isCut }, at) => (isCut ? [from + at + 1] : []));
  return { from, to, cuts, pairs };
}

/** For the frames from `first` up to `end`. No evidence crosses a cut. */
export async function motionsOf(
  footage: Footage,
  first: number,
  end: number,
): Promise<FrameMotion[]> {
  const { from, to, cuts, pairs } = await evidenceFor(footage, first);
  const motions: FrameMotion[] = [];
  for (const [shot, start] of [from, ...cuts].entries()) {
    const stop = cuts.at(shot) ?? to + 1;
    if (stop <= first || start >= end) continue;
    const frames = await Promise.all(range(start, stop).map((index) => footage.frame(index)));
    const steps = await Promise.all(range(start, stop - 1).map((index) => footage.step(index)));
    const found = await footage.run("findConsensus", {
      frames: frames.map(({ graph, superpixels }) => ({ graph, means: superpixels.means })),
      links: steps.map(({ links }) => links),
      pairs: pairs
        .filter((pair) => pair.frames[0] >= start && pair.frames[1] < stop)
        .map((pair) => ({ ...pair, frames: [pair.frames[0] - start, pair.frames[1] - start] })),
      first: Math.max(first, start) - start,
      end: Math.min(end, stop) - start,
    });
    motions.push(...found);
  }
  return motions;
}
