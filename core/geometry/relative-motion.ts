import { centreOf, type PointSet } from "../points.ts";

/**
 * Moves the centre of `second` by the similarity that best carries `first` from the first view to the
 * last, and tells how far it misses, as a share of the distance between the two groups. In
 * AdelaideRMF the walls of one building mostly give under 0.2, and objects that were moved apart
 * over 0.3.
 */
export function relativeMotion(
  points: PointSet,
  first: ArrayLike<number>,
  second: ArrayLike<number>,
): number {
  const { coordinates, dimension } = points;
  const last = dimension - 2;
  const centre = centreOf(points, first);
  // The similarity as a complex number.
  let real = 0;
  let imaginary = 0;
  let spread = 0;
  for (let i = 0; i < first.length; i++) {
    const x = coordinates[dimension * first[i]] - centre[0];
    const y = coordinates[dimension * first[i] + 1] - centre[1];
    const u = coordinates[dimension * first[i] + last] - centre[last];
    const v = coordinates[dimension * first[i] + last + 1] - centre[last + 1];
    real += x * u + y * v;
    imaginary += x * v - y * u;
    spread += x * x + y * y;
  }
  const offset = centreOf(points, second).map((value, axis) => value - centre[axis]);
  const [x, y, u, v] = [offset[0], offset[1], offset[last], offset[last + 1]];
  const missU = (real * x - imaginary * y) / spread - u;
  const missV = (imaginary * x + real * y) / spread - v;
  return Math.sqrt((missU * missU + missV * missV) / (x * x + y * y + u * u + v * v)) || 0;
}
