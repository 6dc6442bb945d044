type Point = readonly [number, number];

/** Points along a quadratic Bézier curve, without its start. */
export function curve(from: Point, control: Point, to: Point): Point[] {
  return [0.2, 0.4, 0.6, 0.8, 1].map((t) => {
    const along = (axis: number): number =>
      (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * control[axis] + t * t * to[axis];
    return [along(0), along(1)];
  });
}
