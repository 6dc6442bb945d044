/** Matches of one object for each kind of motion, in a 640 × 480 view. */
import type { MotionKind } from "../../core/geometry/fitted-model.ts";
import { transfer } from "../../core/geometry/two-view.ts";
import { Random } from "../../core/random.ts";

/** `depth` runs from 0 to 1. */
type Motion = (x: number, y: number, depth: number) => number[];

const MOTIONS: Record<MotionKind, Motion> = {
  still: (x, y) => [x, y],
  shift: (x, y) => [x + 9, y - 4],
  similarity: (x, y) => transfer([1.05, -0.1, 9, 0.1, 1.05, -4, 0, 0, 1], x, y),
  affine: (x, y) => transfer([1.05, 0.1, 9, 0.03, 0.9, -4, 0, 0, 1], x, y),
  homography: (x, y) => transfer([1.05, 0.1, 9, 0.03, 0.9, -4, 2e-4, 1e-4, 1], x, y),
  "affine-fundamental": (x, y, depth) => [1.05 * x + 0.1 * y + 40 * depth, 0.9 * y + 15 * depth],
  fundamental(x, y, depth) {
    const z = 4 + 3 * depth;
    const [right, down] = [((x - 320) / 600) * z, ((y - 240) / 600) * z];
    const ahead = Math.cos(0.2) * z - Math.sin(0.2) * right + 0.8;
    const aside = Math.cos(0.2) * right + Math.sin(0.2) * z - 1;
    return [320 + (600 * aside) / ahead, 240 + (600 * (down + 0.2)) / ahead];
  },
};

interface Options {
  readonly noise?: number;
  /** As with SIFT: each match has a noise of its own, and one in 33 is simply wrong. */
  readonly rough?: boolean;
  readonly place?: (random: Random, row: number) => number[];
  readonly seed?: number;
}

const anywhere = (random: Random) => [random.between(0, 640), random.between(0, 480)];

export function matchesOf(kind: MotionKind, count: number, options: Options = {}) {
  const { noise = 0.3, rough, place = anywhere, seed = 0 } = options;
  const random = new Random(seed);
  return Array.from({ length: count }, (_, row) => {
    const [x, y] = place(random, row);
    const own = rough ? noise * Math.exp(0.8 * random.normal()) : noise;
    const miss = rough && row % 33 === 7 ? 40 : 0;
    return [x, y, ...MOTIONS[kind](x, y, random.next())].map(
      (value, axis) => value + (own + (axis < 2 ? 0 : miss)) * random.normal(),
    );
  });
}
