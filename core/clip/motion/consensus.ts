/**
 * What the pairs of a stretch of frames agree to move. Their votes are averaged along the flow, forwards
 * and backwards, as in Papazoglou and Ferrari (ICCV 2013), so that no single pair's error survives.
 */
import { type AdjacencyGraph, solvePotts } from "../../masks/segmentation.ts";
import { OFF_PHOTO } from "../../matching/working-image.ts";
import { type Body, bodiesIn, piecesOf } from "./bodies.ts";
import type { Links } from "./flow-grid.ts";
import type { Observation } from "./frame-pairs.ts";

/** The frames of one shot, or some of them. They are counted from the first. */
export interface Stretch {
  readonly frames: readonly { readonly graph: AdjacencyGraph; readonly means: Float32Array }[];
  /** For each step, forwards and backwards. */
  readonly links: readonly (readonly Links[])[];
  readonly pairs: readonly ObservedPair[];
}

export interface ObservedPair extends Observation {
  readonly frames: readonly [number, number];
}

export interface FrameMotion {
  /** For each superpixel, from 0 to 1: whether it belongs to something that moves. */
  readonly moving: Float32Array;
  readonly bodies: readonly Body[];
}

/** The share of a vote that is left after each step, for neighbours and for frames far apart. */
const DECAY = { near: 0.7, far: 0.9 };

/** Still votes that every superpixel starts with, so that a single pair decides little. */
const PRIOR_VOTES = { near: 0.2, far: 0.5 };

/** Frames far apart mistake depth for motion more often, so their share counts this much less by itself. */
const FAR_DISCOUNT = 0.1;

/** The unary cost of going against a unanimous vote, on the scale of the Potts penalties. */
const VOTE_WEIGHT = 12;

/** The motion of the frames from `first` up to `end`. The others only add their evidence. */
export function findConsensus(input: Stretch & { first: number; end: number }): FrameMotion[] {
  const { frames, pairs, first, end } = input;
  const isNear = ({ frames: [from, to] }: ObservedPair): boolean => to === from + 1;
  const near = sharesOf(input, pairs.filter(isNear), "near");
  const far = sharesOf(
    input,
    pairs.filter((pair) => !isNear(pair)),
    "far",
  );
  const moving = near.map((own, t) => own.map((it, s) => Math.max(it, far[t][s] - FAR_DISCOUNT)));
  const pieces = frames.map(({ graph }, t) => {
    if (t < first) return new Int32Array();
    const costs = new Float32Array(2 * moving[t].length);
    moving[t].forEach((share, s) => (costs[2 * s + 1] = VOTE_WEIGHT * (1 - 2 * share)));
    const isMoving = solvePotts(graph, costs, new Float32Array(2 * graph.neighbours.length));
    // The farthest pair parts things best, as they have slid farthest past each other.
    const objects = pairs.findLast((it) => it.frames[0] === t && it.objects.some(Boolean))?.objects;
    return piecesOf(graph, isMoving, objects);
  });
  return moving
    .slice(first, end)
    .map((own, at) => ({ moving: own, bodies: bodiesIn(input, moving, pieces, first + at) }));
}

/** For each frame and superpixel, the share of the votes along its path that say it moves. */
function sharesOf(
  { frames, links }: Stretch,
  pairs: readonly ObservedPair[],
  reach: "near" | "far",
): Float32Array[] {
  // A tally has the votes for motion and all votes, in turn.
  const own = frames.map(({ graph }) => new Float32Array(2 * (graph.starts.length - 1)));
  const spanOf = (pair: ObservedPair): number => pair.frames[1] - pair.frames[0];
  const longest = Math.max(...pairs.map(spanOf));
  for (const pair of pairs) {
    // A pair that the shot's end has cut short misses what is slowest.
    const weight = (spanOf(pair) / longest) ** 2;
    pair.frames.forEach((t, view) =>
      pair.votes[view].forEach((vote, s) => {
        own[t][2 * s] += weight * vote;
        own[t][2 * s + 1] += weight;
      }),
    );
  }
  const gather = (into: Float32Array, from: Float32Array, { targets, trust }: Links): void =>
    targets.forEach((target, s) => {
      if (target === OFF_PHOTO) return;
      into[2 * s] += DECAY[reach] * trust[s] * from[2 * target];
      into[2 * s + 1] += DECAY[reach] * trust[s] * from[2 * target + 1];
    });
  const [past, future] = [0, 1].map(() => own.map((tally) => tally.slice()));
  links.forEach(([, backwards], t) => gather(past[t + 1], past[t], backwards));
  for (let t = links.length - 1; t >= 0; t--) gather(future[t], future[t + 1], links[t][0]);
  return own.map((tally, t) => {
    const sum = (at: number): number => past[t][at] + future[t][at] - tally[at];
    return new Float32Array(tally.length / 2).map(
      (_, s) => sum(2 * s) / (sum(2 * s + 1) + PRIOR_VOTES[reach]),
    );
  });
}
