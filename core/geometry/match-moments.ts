import type { PointSet } from "../points.ts";
import { zeros } from "./matrix3.ts";
import type { CoordinateMap, WeightedRows } from "./model.ts";

/** Where the product of entries i and j of (x, y, 1) stands among xx, xy, x, yy, y, 1. */
const PRODUCT = [0, 1, 2, 1, 3, 4, 2, 4, 5];

/**
 * The weighted sums of x2ᵢ x2ⱼ x1ₖ x1ₗ over matches in homogeneous coordinates. The normal equations
 * of both H and F are made of these 36 numbers, so one pass over the matches serves either.
 */
export class MatchMoments {
  private readonly sums = zeros(36);

  /** Sums over `members` after `map`, each weight times `reweight` of the unmapped match. */
  constructor(
    { coordinates }: PointSet,
    { rows, weights, count }: WeightedRows,
    { scale, shift }: CoordinateMap,
    reweight: (x1: number, y1: number, x2: number, y2: number) => number,
  ) {
    const { sums } = this;
    for (let i = 0; i < count; i++) {
      const at = 4 * rows[i];
      const x1 = coordinates[at];
      const y1 = coordinates[at + 1];
      const x2 = coordinates[at + 2];
      const y2 = coordinates[at + 3];
      const weight = weights[i] * reweight(x1, y1, x2, y2);
      const x = scale * x1 + shift[0];
      const y = scale * y1 + shift[1];
      const u = scale * x2 + shift[2];
      const v = scale * y2 + shift[3];
      accumulate(sums, 0, weight * u * u, x, y);
      accumulate(sums, 6, weight * u * v, x, y);
      accumulate(sums, 12, weight * u, x, y);
      accumulate(sums, 18, weight * v * v, x, y);
      accumulate(sums, 24, weight * v, x, y);
      accumulate(sums, 30, weight, x, y);
    }
  }

  at(i: number, j: number, k: number, l: number): number {
    return this.sums[6 * PRODUCT[3 * i + j] + PRODUCT[3 * k + l]];
  }
}

function accumulate(sums: number[], at: number, weight: number, x: number, y: number): void {
  const wx = weight * x;
  const wy = weight * y;
  sums[at] += wx * x;
  sums[at + 1] += wx * y;
  sums[at + 2] += wx;
  sums[at + 3] += wy * y;
  sums[at + 4] += wy;
  sums[at + 5] += weight;
}
