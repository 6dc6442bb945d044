import type { PointSet } from "../../points.ts";
import { logBallVolume } from "./likelihood.ts";
import type { NearestNeighbours } from "./nearest-neighbours.ts";

/** The logarithm of the crowding under which a row counts as lonely. */
const LONELY_RATIO = 2;
/** Crowding is measured by the distance to this neighbour: wrong matches often come in pairs. */
const RANK = 3;
/** The logarithm of the crowding at which a row is as likely right as wrong. */
const EVEN_RATIO = 3.3;
/** Crowding alone must not make an inlier, so it gains at most this many nats. */
const MOST_GAIN = 1;

/**
 * True matches lie on surfaces in the joint space of both views, so their neighbours are far nearer
 * than uniform outliers would have them. This counts for a crowded row and against a lonely one,
 * which is what keeps out a wrong match that happens to lie on an epipolar line.
 */
export function crowdingGains(
  { count, dimension }: PointSet,
  { size, squaredDistances }: NearestNeighbours,
  weight: number,
): Float32Array {
  const gains = new Float32Array(count);
  if (weight === 0) return gains;
  const rank = Math.min(RANK, size);
  const uniform = Math.log(rank / count) - logBallVolume(dimension);
  const logRatios = gains.map(
    (_, row) => uniform - (dimension / 2) * Math.log(squaredDistances[row * size + rank - 1]),
  );
  // Only the outliers make the uniform background, and the lonely rows tell roughly how many.
  const lonely = logRatios.filter((ratio) => ratio < LONELY_RATIO).length;
  const level = EVEN_RATIO + Math.log((lonely + 1) / (count + 1));
  return logRatios.map((ratio) => Math.min(MOST_GAIN, weight * (ratio - level)));
}
