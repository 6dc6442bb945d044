import type { Pose, Vector } from "../scene.ts";

/** a + factor · b */
export function step(a: Vector, factor: number, b: Vector): Vector {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function unit(vector: Vector): Vector {
  return step([0, 0, 0], 1 / Math.hypot(...vector), vector);
}

/** Turns about the vertical, anticlockwise as seen from above. */
export function turned([x, y, z]: Vector, degrees: number): Vector {
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return [cos * x + sin * z, y, cos * z - sin * x];
}

/** From a solid's own frame into the scene's. */
export function place(point: Vector, { at, turn }: Pose): Vector {
  return step(at, 1, turned(point, turn));
}
