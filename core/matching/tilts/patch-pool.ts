/** The keypoints of all views so far, and the nearest to each among the other photo's. */
import type { NearestDescriptors } from "../../kernels/descriptor-kernel.ts";
import { SIFT_LENGTH } from "../../kernels/sift-kernel.ts";
import type { Descriptors } from "../features.ts";
import { patchOf, type Patch, type ViewKeypoints } from "./patches.ts";

/** The best of the mutual pairs hold nearly all the true ones. */
const MOST_PAIRS = 3000;

export type PatchPair = readonly [Patch, Patch];

/** Some keypoints of the first photo and some of the second, which have not yet been compared. */
export interface Block {
  readonly starts: readonly [number, number];
  readonly sets: readonly [Descriptors, Descriptors];
}

interface Entry {
  readonly keypoints: ViewKeypoints;
  readonly index: number;
  nearest: number;
  squared: number;
  runnerUp: number;
}

export class PatchPool {
  private readonly entries: [Entry[], Entry[]] = [[], []];

  /** Gives what is now to be compared, in blocks that two threads can share. */
  add(views: readonly (readonly ViewKeypoints[])[]): Block[] {
    const old = this.entries.map(({ length }) => length);
    this.entries.forEach((entries, photo) => {
      for (const keypoints of views[photo]) {
        for (let index = 0; index < keypoints.count; index++) {
          entries.push({ keypoints, index, nearest: -1, squared: Infinity, runnerUp: Infinity });
        }
      }
    });
    const all = this.entries.map(({ length }) => length);
    return [...this.halves(old[0], all[0], 0), ...this.halves(0, old[0], old[1])];
  }

  /** Of equally near keypoints the first to be recorded stays, so keep to the blocks' order. */
  record({ starts }: Block, { forward, runnerUp, backward }: NearestDescriptors): void {
    [forward, backward].forEach(({ nearest, squaredDistances }, photo) => {
      squaredDistances.forEach((squared, index) => {
        const entry = this.entries[photo][starts[photo] + index];
        const next = photo === 0 ? runnerUp[index] : Infinity;
        entry.runnerUp = Math.min(entry.runnerUp, next, Math.max(entry.squared, squared));
        if (squared >= entry.squared) return;
        entry.squared = squared;
        entry.nearest = starts[1 - photo] + nearest[index];
      });
    });
  }

  /** Best first. There is no limit on the ratio: the runner-up is often the same detail in the next view. */
  pairs(isTaken: (row: readonly number[]) => boolean): PatchPair[] {
    const [first, second] = this.entries;
    const mutual = first
      .filter(({ nearest }, index) => second[nearest]?.nearest === index)
      .map((from) => {
        const to = second[from.nearest];
        const pair = [
          patchOf(from.keypoints, from.index),
          patchOf(to.keypoints, to.index),
        ] as const;
        return { pair, merit: -from.squared / (from.runnerUp || 1) };
      })
      .filter(({ pair: [a, b] }) => !isTaken([...a.centre, ...b.centre]));
    return mutual
      .sort((a, b) => b.merit - a.merit)
      .slice(0, MOST_PAIRS)
      .map(({ pair }) => pair);
  }

  private halves(from: number, to: number, secondFrom: number): Block[] {
    const second = descriptorsOf(this.entries[1].slice(secondFrom));
    const cuts = [from, (from + to) >> 1, to];
    return [0, 1]
      .map((half): Block => {
        const first = descriptorsOf(this.entries[0].slice(cuts[half], cuts[half + 1]));
        return { starts: [cuts[half], secondFrom], sets: [first, second] };
      })
      .filter(({ sets }) => sets.every(({ descriptors }) => descriptors.length > 0));
  }
}

function descriptorsOf(entries: readonly Entry[]): Descriptors {
  const descriptors = new Uint8Array(SIFT_LENGTH * entries.length);
  entries.forEach(({ keypoints, index }, at) => {
    const start = SIFT_LENGTH * index;
    descriptors.set(keypoints.descriptors.subarray(start, start + SIFT_LENGTH), SIFT_LENGTH * at);
  });
  return { descriptors, descriptorLength: SIFT_LENGTH };
}
