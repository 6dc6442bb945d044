/** Dense optical flow between two working images, checked forwards and backwards. All lengths are in cells. */
import type { Matrix3 } from "../geometry/matrix3.ts";
import { invertHomography, jacobianOf } from "../geometry/two-view.ts";
import { runPixelLoop } from "../kernels/pixel-kernel.ts";
import { exposureOf, type WorkingImage } from "./working-image.ts";

/** A patch of one photo, and where the other shows it. */
export interface FlowVector {
  /** Its place in the grid of patches, by rows of `gridColumns`. */
  readonly node: number;
  readonly x: number;
  readonly y: number;
  readonly u: number;
  readonly v: number;
  /** The variance of the difference between the two patches, in squared grey levels. */
  readonly residual: number;
  /** The patch's structure tensor. Along an edge, the flow is not determined. */
  readonly xx: number;
  readonly xy: number;
  readonly yy: number;
  /** How much the flow nearby differs from it, even on its smoothest side. */
  readonly roughness: number;
}

/** Where the search starts. */
export interface FlowSeeds {
  /** x1, y1, x2, y2 of each. False ones do no harm. */
  readonly matches: readonly (readonly number[])[];
  /** For each match, a homography whose Jacobian says how its surroundings turn and scale. */
  readonly motions: readonly Matrix3[];
  /** The motion of most of the photo. */
  readonly dominant: Matrix3;
}

/** The distance between patches, and the sizes of the kernel's records. */
export const FLOW_STRIDE = 4;
const [RESULT, KEPT] = [7, 10];

export function gridColumns({ width }: WorkingImage): number {
  return Math.max(1, Math.floor(width / FLOW_STRIDE));
}

export function gridOf(image: WorkingImage): [number, number] {
  return [gridColumns(image), Math.max(1, Math.floor(image.height / FLOW_STRIDE))];
}

/** For each photo, the vectors that have texture, return to their start, and agree with neighbours. */
export function opticalFlow(images: readonly WorkingImage[], seeds: FlowSeeds): FlowVector[][] {
  const fields = [
    flowField(images[0], images[1], seeds),
    flowField(images[1], images[0], reversed(seeds)),
  ];
  return images.map((image, view) => {
    const kept = new Float32Array((KEPT * fields[view].length) / RESULT);
    const both = [fields[view], ...gridOf(image), fields[1 - view], ...gridOf(images[1 - view])];
    const length = runPixelLoop("checkFlow", both, [kept]);
    return Array.from({ length }, (_, index) => vectorAt(kept, KEPT * index));
  });
}

function vectorAt(kept: Float32Array, at: number): FlowVector {
  return {
    node: kept[at],
    x: kept[at + 1],
    y: kept[at + 2],
    u: kept[at + 3],
    v: kept[at + 4],
    residual: kept[at + 5],
    xx: kept[at + 6],
    xy: kept[at + 7],
    yy: kept[at + 8],
    roughness: kept[at + 9],
  };
}

function reversed({ matches, motions, dominant }: FlowSeeds): FlowSeeds {
  const inverses = new Map([...new Set(motions)].map((h) => [h, invertHomography(h)]));
  return {
    matches: matches.map((match) => [match[2], match[3], match[0], match[1]]),
    motions: motions.map((h) => inverses.get(h) ?? h),
    dominant: invertHomography(dominant),
  };
}

function flowField(
  image: WorkingImage,
  other: WorkingImage,
  { matches, motions, dominant }: FlowSeeds,
): Float32Array {
  const seeds = new Float32Array(8 * matches.length);
  matches.forEach((match, index) => {
    seeds.set(match, 8 * index);
    seeds.set(jacobianOf(motions[index], match[0], match[1]), 8 * index + 4);
  });
  const [columns, rows] = gridOf(image);
  const field = new Float32Array(RESULT * columns * rows);
  // prettier-ignore
  runPixelLoop("findFlow", [
    image.colours, image.width, image.height, other.colours, other.width, other.height,
    exposureOf(image, other, matches.flat()), seeds, matches.length, Float32Array.from(dominant),
  ], [field]);
  return field;
}
