import type { Bump } from "../../kernels/residual-kernel.ts";
import type { PointSet } from "../../points.ts";

/** The squared Mahalanobis distance at which the bump has half its height: about three deviations. */
const HALF_HEIGHT = 10;
/** The share of the bump's height at the typical member, whose squared distance is 2. */
export const TYPICAL_HEIGHT = HALF_HEIGHT / (HALF_HEIGHT + 2);
/** Added to each variance, so that rows on one line still have a territory: 1% of the range. */
const LEAST_VARIANCE = 1e-4;

/**
 * A bump over the place where these rows lie in the first view. Where two planes meet, residuals
 * cannot tell them apart and neighbours favour the denser; their territories put the border between
 * them. The bump levels off, so a far part of a structure loses only a bounded amount.
 */
export function territory(points: PointSet, rows: Int32Array, count: number, height: number): Bump {
  const { coordinates, dimension } = points;
  let sumX = 0;
  let sumY = 0;
  let sumXX = 0;
  let sumXY = 0;
  let sumYY = 0;
  for (let i = 0; i < count; i++) {
    const x = coordinates[rows[i] * dimension];
    const y = coordinates[rows[i] * dimension + 1];
    sumX += x;
    sumY += y;
    sumXX += x * x;
    sumXY += x * y;
    sumYY += y * y;
  }
  const x = sumX / count;
  const y = sumY / count;
  const varianceX = sumXX / count - x * x + LEAST_VARIANCE;
  const slope = (sumXY / count - x * y) / varianceX;
  const varianceY = sumYY / count - y * y + LEAST_VARIANCE - slope * slope * varianceX;
  const across = 1 / Math.sqrt(HALF_HEIGHT * varianceY);
  return [x, y, 1 / Math.sqrt(HALF_HEIGHT * varianceX), -slope * across, across, height];
}
