/**
 * Tentative matches between all simulated views of two photos. In its source image, each keypoint
 * of a view is a local affine frame.
 */
import { transfer } from "../../geometry/two-view.ts";
import type { NearestDescriptors } from "../../kernels/descriptor-kernel.ts";
import { SIFT_LENGTH } from "../../kernels/sift-kernel.ts";
import { detectInGrey } from "../detect.ts";
import type { Descriptors, Keypoints } from "../features.ts";
import {
  jacobianOf,
  type LinearMap,
  multiplyMaps,
  type Point,
  rotationMap,
} from "../linear-map.ts";
import { positionOf } from "../matches.ts";
import type { MatchSettings } from "../settings.ts";
import { renderView, type SourceImage, type View } from "./views.ts";

/** Keypoints in the pixels of a view. */
export interface ViewKeypoints extends Keypoints {
  readonly view: View;
}

export interface AffineFrame {
  readonly centre: Point;
  /** From the keypoint's normalised axes, with its scale as the unit, to the source image's. */
  readonly frame: LinearMap;
}

export async function detectInView(
  source: SourceImage,
  view: View,
  settings: MatchSettings,
): Promise<ViewKeypoints> {
  const { image, ignoreMask } = renderView(source, view);
  return { ...(await detectInGrey(image, settings, ignoreMask)), view };
}

function affineFrameOf(keypoints: ViewKeypoints, index: number): AffineFrame {
  const { view, scales, angles } = keypoints;
  const position = positionOf(keypoints, index);
  const frame = multiplyMaps(
    jacobianOf(view.toSource, position),
    rotationMap(angles[index], scales[index]),
  );
  return { centre: transfer(view.toSource, ...position), frame };
}

/** The best this many mutual nearest neighbours hold nearly all the correct ones. */
const MAX_MATCHES = 3000;

export type FrameMatch = readonly [AffineFrame, AffineFrame];

/** Some keypoints of the first photo and some of the second, which have not yet been compared. */
export interface Block {
  readonly starts: readonly [number, number];
  readonly sets: readonly [Descriptors, Descriptors];
}

interface Entry {
  readonly keypoints: ViewKeypoints;
  readonly index: number;
  nearest: number;
  squaredDistance: number;
  runnerUp: number;
}

/** Keeps each keypoint's nearest neighbour in the other photo up to date as views are added. */
export class TentativeMatcher {
  private readonly entries: [Entry[], Entry[]] = [[], []];

  /** Adds keypoints, and returns the comparisons still to be made, in blocks for two threads. */
  add(views: readonly (readonly ViewKeypoints[])[]): Block[] {
    const old = this.entries.map(({ length }) => length);
    this.entries.forEach((entries, photo) => {
      for (const keypoints of views[photo]) {
        for (let index = 0; index < keypoints.count; index++) {
          entries.push({
            keypoints,
            index,
            nearest: -1,
            squaredDistance: Infinity,
            runnerUp: Infinity,
          });
        }
      }
    });
    const all = this.entries.map(({ length }) => length);
    return [...this.halves(old[0], all[0], 0), ...this.halves(0, old[0], old[1])];
  }

  /** Ties go to the keypoint that is recorded first, so record the blocks in order. */
  record({ starts }: Block, { forward, runnerUp, backward }: NearestDescriptors): void {
    [forward, backward].forEach(({ nearest, squaredDistances }, photo) => {
      squaredDistances.forEach((squaredDistance, index) => {
        const entry = this.entries[photo][starts[photo] + index];
        const next = photo === 0 ? runnerUp[index] : Infinity;
        entry.runnerUp = Math.min(
          entry.runnerUp,
          next,
          Math.max(entry.squaredDistance, squaredDistance),
        );
        if (squaredDistance >= entry.squaredDistance) return;
        entry.squaredDistance = squaredDistance;
        entry.nearest = starts[1 - photo] + nearest[index];
      });
    });
  }

  /**
   * Mutual nearest neighbours, best ratio first. There is no ratio threshold: the second nearest is
   * often the same feature in a neighbouring view.
   */
  pairs(isTaken: (row: readonly number[]) => boolean): FrameMatch[] {
    const [first, second] = this.entries;
    const mutual = first
      .filter(({ nearest }, index) => second[nearest]?.nearest === index)
      .map((from) => {
        const to = second[from.nearest];
        const pair = [
          affineFrameOf(from.keypoints, from.index),
          affineFrameOf(to.keypoints, to.index),
        ] as const;
        return { pair, score: -from.squaredDistance / (from.runnerUp || 1) };
      })
      .filter(({ pair: [a, b] }) => !isTaken([...a.centre, ...b.centre]));
    return mutual
      .sort((a, b) => b.score - a.score)
      .slice(0, MAX_MATCHES)
      .map(({ pair }) => pair);
  }

  private halves(from: number, to: number, secondFrom: number): Block[] {
    const second = descriptorsOf(this.entries[1].slice(secondFrom));
    const bounds = [from, (from + to) >> 1, to];
    return [0, 1]
      .map((half): Block => {
        const first = descriptorsOf(this.entries[0].slice(bounds[half], bounds[half + 1]));
        return { starts: [bounds[half], secondFrom], sets: [first, second] };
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
