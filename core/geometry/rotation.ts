/** Vectors and rotations in a camera's frame: x to the right, y down, z ahead. */
import { type Matrix3, multiply } from "./matrix3.ts";

export type Vector = readonly [number, number, number];

export const DEGREES_PER_RADIAN = 180 / Math.PI;

export const NO_ROTATION: readonly number[] = [1, 0, 0, 0, 1, 0, 0, 0, 1];

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function scaled(a: Vector, factor: number): Vector {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** a + factor · b */
export function plus(a: Vector, b: Vector, factor = 1): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function unit(a: Vector): Vector {
  return scaled(a, 1 / (Math.hypot(...a) || 1));
}

/** An orthonormal basis of the plane perpendicular to a unit vector. */
export function tangentsOf(a: Vector): [Vector, Vector] {
  const first = unit(cross(a, Math.abs(a[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  return [first, cross(a, first)];
}

export function degreesBetween(a: Vector, b: Vector): number {
  return DEGREES_PER_RADIAN * Math.atan2(Math.hypot(...cross(a, b)), dot(a, b));
}

export function times(m: Matrix3, [x, y, z]: Vector): Vector {
  return [
    m[0] * x + m[1] * y + m[2] * z,
    m[3] * x + m[4] * y + m[5] * z,
    m[6] * x + m[7] * y + m[8] * z,
  ];
}

export function product(...factors: Matrix3[]): number[] {
  return factors.reduce<number[]>((a, b) => multiply(a, b), [...NO_ROTATION]);
}

/** The skew-symmetric matrix [a]×, for which [a]× b = a × b. */
export function crossMatrix([x, y, z]: Vector): number[] {
  return [0, -z, y, z, 0, -x, -y, x, 0];
}

/** Rodrigues' formula: the rotation about the vector by its length in radians. */
export function rotationBy(vector: Vector): number[] {
  const angle = Math.hypot(...vector);
  const [x, y, z] = unit(vector);
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  const [u, v, w] = scaled([x, y, z], 1 - cos);
  // prettier-ignore
  return [
    u * x + cos, u * y - sin * z, u * z + sin * y,
    v * x + sin * z, v * y + cos, v * z - sin * x,
    w * x - sin * y, w * y + sin * x, w * z + cos,
  ];
}

/** The angle θ of the relative rotation, from ‖A − B‖ = 2√2 sin(θ / 2). */
export function degreesApart(a: Matrix3, b: Matrix3 = NO_ROTATION): number {
  const distance = Math.hypot(...Array.from(a, (entry, i) => entry - b[i]));
  return 2 * DEGREES_PER_RADIAN * Math.asin(Math.min(1, distance / Math.sqrt(8)));
}
