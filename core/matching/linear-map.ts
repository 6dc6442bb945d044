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

/** The map that does the second and then the first. */
export function multiplyMaps([a, b, c, d]: LinearMap, [e, f, g, h]: LinearMap): LinearMap {
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h];
}

/** The map that undoes `divisor` and then does `dividend`. */
export function divideMaps(dividend: LinearMap, divisor: LinearMap): LinearMap {
  return multiplyMaps(dividend, invertMap(divisor));
}

/** `angle` is in radians, from the x axis towards the y axis. */
export function turnBy(angle: number, zoom = 1): LinearMap {
  const [cos, sin] = [zoom * Math.cos(angle), zoom * Math.sin(angle)];
  return [cos, -sin, sin, cos];
}

/** The half axes of the ellipse that the map makes of a unit circle, and the longer one's angle. */
export function principalAxes([a, b, c, d]: LinearMap): Record<"most" | "least" | "angle", number> {
  const [turning, mirroring] = [Math.hypot(a + d, c - b) / 2, Math.hypot(a - d, c + b) / 2];
  const angle = (Math.atan2(c - b, a + d) + Math.atan2(c + b, a - d)) / 2;
  return { most: turning + mirroring, least: Math.abs(turning - mirroring), angle };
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

/** The homography that has this slope everywhere, and takes `from` to `to`. */
export function affineMap(slope: LinearMap, from: Point, to: Point): number[] {
  const [x, y] = mapStep(slope, ...from);
  return [slope[0], slope[1], to[0] - x, slope[2], slope[3], to[1] - y, 0, 0, 1];
}
