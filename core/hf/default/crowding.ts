import type { NearestNeighbours } from "../../kernels/neighbour-kernel.ts";
import type { PointSet } from "../../points.ts";

/** Crowding is measured by the distance to this neighbour: wrong matches often come in pairs. */
const RANK = 3;
/** How many times denser than uniform outliers a match's place is when it counts as half crowded. */
const EVEN_DENSITY = 20;

/**
 * For each row, from 0 if it is as lonely as an outlier to 1 if it is crowded. Right matches lie on
 * surfaces in the joint space of both views, so their neighbours are far nearer than uniform outliers
 * would have them. Points and tracks give no such sign, and all count as crowded.
 */
export function crowdingOf(
  { count, dimension }: PointSet,
  { size, squaredDistances }: NearestNeighbours,
): Float32Array {
  const crowding = new Float32Array(count).fill(1);
  if (dimension !== 4) return crowding;
  const rank = Math.min(RANK, size);
  const densities = new Float64Array(count).map(
    (_, row) => rank / ((Math.PI ** 2 / 2) * squaredDistances[row * size + rank - 1] ** 2),
  );
  // Only the outliers make the uniform background, and the lonely rows tell roughly how many.
  const lonely = densities.filter((density) => density < (EVEN_DENSITY * count) / 3).length + 1;
  return crowding.map((_, row) => 1 / (1 + (EVEN_DENSITY * lonely) / densities[row]));
}
