import type { Box, Point } from "./canvas.ts";

export const TAU = 2 * Math.PI;
const POINTS_PER_CIRCLE = 40;

export function polar([x, y]: Point, radius: number, angle: number): Point {
  return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
}

/** Clockwise from the right, in radians. */
export function arc(centre: Point, radius: number, from = 0, to = TAU): Point[] {
  const steps = Math.ceil((POINTS_PER_CIRCLE * Math.abs(to - from)) / TAU);
  return Array.from({ length: steps + 1 }, (_, i) =>
    polar(centre, radius, from + ((to - from) * i) / steps),
  );
}

export function leaf(stalk: Point, length: number, angle: number): Point[] {
  const tip = polar(stalk, length, angle);
  const [left, right] = [-0.75, 0.75].map((side) => polar(stalk, 0.62 * length, angle + side));
  return [...curve(stalk, left, tip), ...curve(tip, right, stalk)];
}

export function star(centre: Point, radius: number, innerRadius: number, rays: number): Point[] {
  return Array.from({ length: 2 * rays }, (_, i) =>
    polar(centre, i % 2 ? innerRadius : radius, TAU * (i / rays / 2 - 0.25)),
  );
}

export function inset([left, top, width, height]: Box, margin: number): Box {
  return [left + margin, top + margin, width - 2 * margin, height - 2 * margin];
}

export function outline([left, top, width, height]: Box): Point[] {
  const [right, bottom] = [left + width, top + height];
  return [
    [left, top],
    [right, top],
    [right, bottom],
    [left, bottom],
    [left, top],
  ];
}

/** Points along a quadratic Bézier curve, without its start. */
export function curve(from: Point, control: Point, to: Point): Point[] {
  return [0.2, 0.4, 0.6, 0.8, 1].map((t) => {
    const along = (axis: number): number =>
      (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * control[axis] + t * t * to[axis];
    return [along(0), along(1)];
  });
}
