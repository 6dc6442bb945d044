/** Between a photo's coordinates and the screen's. */
import type { Point } from "../../core/geometry/views.ts";
import type { Size } from "../../core/image.ts";
import type { PointSet } from "../../core/points.ts";

/** In CSS pixels from the top left of the stage. */
export interface ScreenPoint {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Size {
  readonly left: number;
  readonly top: number;
}

/** Around points that have no photo, as a share of their extent. */
const PLAIN_MARGIN = 0.04;

/** Shows the coordinates of one view in a pane of the stage. */
export class Projection {
  readonly pane: Box;
  /** CSS pixels for each pixel of the photo. */
  readonly scale: number;
  /** Where on the screen the photo's (0, 0) lies. */
  readonly origin: ScreenPoint;

  constructor(pane: Box, [x, y]: Point, scale: number) {
    this.pane = pane;
    this.scale = scale;
    const middle = centreOf(pane);
    this.origin = { x: middle.x - scale * x, y: middle.y - scale * y };
  }

  toScreen([x, y]: Point): ScreenPoint {
    return { x: this.origin.x + this.scale * x, y: this.origin.y + this.scale * y };
  }

  toPhoto({ x, y }: ScreenPoint): Point {
    return [(x - this.origin.x) / this.scale, (y - this.origin.y) / this.scale];
  }

  boxOnScreen({ left, top, width, height }: Box): Box {
    const { x, y } = this.toScreen([left, top]);
    return { left: x, top: y, width: width * this.scale, height: height * this.scale };
  }

  /** Two points beyond the pane's edges on the line a x + b y + c = 0, where a² + b² = 1. */
  lineOnScreen([a, b, c]: readonly number[]): [ScreenPoint, ScreenPoint] {
    const [x, y] = this.toPhoto(centreOf(this.pane));
    const off = a * x + b * y + c;
    const foot = this.toScreen([x - off * a, y - off * b]);
    const reach = this.pane.width + this.pane.height;
    return [
      { x: foot.x - reach * b, y: foot.y + reach * a },
      { x: foot.x + reach * b, y: foot.y - reach * a },
    ];
  }
}

export function centreOf({ left, top, width, height }: Box): ScreenPoint {
  return { x: left + width / 2, y: top + height / 2 };
}

export function contains({ left, top, width, height }: Box, { x, y }: ScreenPoint): boolean {
  return x >= left && x < left + width && y >= top && y < top + height;
}

/** The part that two boxes share. It has no area if they do not meet. */
export function overlapOf(a: Box, b: Box): Box {
  const [left, top] = [Math.max(a.left, b.left), Math.max(a.top, b.top)];
  const right = Math.min(a.left + a.width, b.left + b.width);
  const bottom = Math.min(a.top + a.height, b.top + b.height);
  return { left, top, width: Math.max(0, right - left), height: Math.max(0, bottom - top) };
}

/** A photo's edges, which lie half a pixel out from the centres of its outer pixels. */
export function photoFrame({ width, height }: Size): Box {
  return { left: -0.5, top: -0.5, width, height };
}

/** The least box that holds a flat list of x, y pairs, but for gaps. With none it is the origin. */
export function boundsOf(pairs: ArrayLike<number>): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let at = 0; at < pairs.length; at += 2) {
    if (Number.isNaN(pairs[at])) continue;
    left = Math.min(left, pairs[at]);
    right = Math.max(right, pairs[at]);
    top = Math.min(top, pairs[at + 1]);
    bottom = Math.max(bottom, pairs[at + 1]);
  }
  if (left > right) return { left: 0, top: 0, width: 0, height: 0 };
  return { left, top, width: right - left, height: bottom - top };
}

/** The plain canvas for points without a photo. It holds them in every view. */
export function plainFrame({ coordinates }: PointSet): Box {
  const { left, top, width, height } = boundsOf(coordinates);
  const margin = PLAIN_MARGIN * Math.max(width, height) || 1;
  return {
    left: left - margin,
    top: top - margin,
    width: width + 2 * margin,
    height: height + 2 * margin,
  };
}
