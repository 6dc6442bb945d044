/** 2 × 2 linear maps: the local affine approximation of the mapping between two images. */
import type { Matrix3 } from "../geometry/matrix3.ts";
import { transfer } from "../geometry/two-view.ts";

export type Point = readonly [x: number, y: number];

/** A 2 × 2 matrix by rows. */
export type LinearMap = readonly [number, number, number, number];

export function applyMap([a, b, c, d]: LinearMap, x: number, y: number): Point {
  return [a * x + b * y, c * x + d * y];
}

/** √det: the mean scale factor. NaN for a reflection. */
export function scaleFactorOf([a, b, c, d]: LinearMap): number {
  return Math.sqrt(a * d - b * c);
}

/** In closed form: with ml-matrix, guided matching takes about 20% longer. */
export function invertMap([a, b, c, d]: LinearMap): LinearMap {
  const determinant = a * d - b * c;
  return [d / determinant, -b / determinant, -c / determinant, a / determinant];
}

/** The product A B. */
export function multiplyMaps([a, b, c, d]: LinearMap, [e, f, g, h]: LinearMap): LinearMap {
  return [a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h];
}

/** dividend · divisor⁻¹ */
export function divideMaps(dividend: LinearMap, divisor: LinearMap): LinearMap {
  return multiplyMaps(dividend, invertMap(divisor));
}

/** A rotation by `angle` radians, from the x axis towards the y axis, times `scale`. */
export function rotationMap(angle: number, scale = 1): LinearMap {
  const [cos, sin] = [scale * Math.cos(angle), scale * Math.sin(angle)];
  return [cos, -sin, sin, cos];
}

/**
 * The two singular values, and the angle of the first left singular vector. In closed form, since
 * ml-matrix's SVD gives tilted views different matches.
 */
export function principalAxes([a, b, c, d]: LinearMap): Record<
  "major" | "minor" | "angle",
  number
> {
  const [conformal, anticonformal] = [Math.hypot(a + d, c - b) / 2, Math.hypot(a - d, c + b) / 2];
  const angle = (Math.atan2(c - b, a + d) + Math.atan2(c + b, a - d)) / 2;
  return { major: conformal + anticonformal, minor: Math.abs(conformal - anticonformal), angle };
}

/** The Jacobian of a homography at a point. */
export function jacobianOf(h: Matrix3, [x, y]: Point): LinearMap {
  const [u, v] = transfer(h, x, y);
  const w = h[6] * x + h[7] * y + h[8];
  return [
    (h[0] - u * h[6]) / w,
    (h[1] - u * h[7]) / w,
    (h[3] - v * h[6]) / w,
    (h[4] - v * h[7]) / w,
  ];
}

/** The affine map with this Jacobian that takes `from` to `to`, as a homography. */
export function affineMap(jacobian: LinearMap, from: Point, to: Point): number[] {
  const [x, y] = applyMap(jacobian, ...from);
  return [jacobian[0], jacobian[1], to[0] - x, jacobian[2], jacobian[3], to[1] - y, 0, 0, 1];
}
