import type { Bump } from "../../../kernels/residual-kernel.ts";
import type { PointSet } from "../../../points.ts";
import type { Tuning } from "../tuning.ts";

/** The squared Mahalanobis distance at which the bump has half its height: just outside the rows. */
const HALF_HEIGHT = 7;

/**
 * A bump over the place where these rows lie in the first view. Where two planes meet, residuals
 * cannot tell them apart and neighbours favour the denser; their territories put the border between
 * them. The bump levels off, so a far part of a structure loses only a bounded amount.
 */
export function territoryOf(
  points: PointSet,
  rows: Int32Array,
  { territory: height, widestBand }: Tuning,
): Bump {
  const count = rows.length;
  // Rows on one line still have a territory, as wide as a band.
  const leastVariance = widestBand ** 2;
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
  const varianceX = sumXX / count - x * x + leastVariance;
  const slope = (sumXY / count - x * y) / varianceX;
  const varianceY = sumYY / count - y * y + leastVariance - slope * slope * varianceX;
  const across = 1 / Math.sqrt(HALF_HEIGHT * varianceY);
  return [x, y, 1 / Math.sqrt(HALF_HEIGHT * varianceX), -slope * across, across, height];
}
