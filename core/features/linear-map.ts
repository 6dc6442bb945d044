/** How a small step in the first photo appears in the second. */
import type { Matrix3 } from "../geometry/matrix3.ts";
import { transfer } from "../geometry/two-view.ts";

export type Point = readonly [x: number, y: number];

/** A 2 × 2 matrix by rows. */
export type LinearMap = readonly [number, number, number, number];

export function mapStep([a, b, c, d]: LinearMap, x: number, y: number): Point {
  return [a * x + b * y, c * x + d * y];
}

/** The factor by which the map enlarges lengths, on average. NaN if it mirrors. */
export function zoomOf([a, b, c, d]: LinearMap): number {
  return Math.sqrt(a * d - b * c);
}

export function invertMap([a, b, c, d]: LinearMap): LinearMap {
  const determinant = a * d - b * c;
  return [d / determinant, -b / determinant, -c / determinant, a / determinant];
}

/** The map that undoes `divisor` and then does `dividend`. */
export function divideMaps([a, b, c, d]: LinearMap, divisor: LinearMap): LinearMap {
  const [e, f, g, h] = invertMap(divisor);
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h];
}

/** The derivative of a homography at a point. */
export function slopeOf(h: Matrix3, [x, y]: Point): LinearMap {
  const [u, v] = transfer(h, x, y);
  const depth = h[6] * x + h[7] * y + h[8];
  return [
    (h[0] - u * h[6]) / depth,
    (h[1] - u * h[7]) / depth,
    (h[3] - v * h[6]) / depth,
    (h[4] - v * h[7]) / depth,
  ];
}
