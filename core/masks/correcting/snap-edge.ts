/** A polygon's edge that follows the photo's, as a live wire does (Mortensen and Barrett, SIGGRAPH 1995). */
import type { Point } from "../../geometry/views.ts";
import type { Size } from "../../image.ts";

/** Pixels by rows, with `channels` bytes each, of which the first three are the colour. */
export interface Pixels extends Size {
  readonly channels: number;
  readonly pixels: ArrayLike<number>;
}

/** Along an edge. A longer one takes steps of several pixels. */
const MAX_STEPS = 200;

/** The wire stays within this share of its length from the straight line. */
const MAX_DETOUR = 0.25;

/** The most that it moves sideways in one step forwards. */
const MAX_SLOPE = 2;

/** A step costs 1 in a plain area, half of it at this contrast in grey levels, and `least` on the strongest edge. */
const COST = { contrast: 24, least: 0.1 };

/** Added to a step's cost at the greatest detour, so that the nearer of two edges wins. */
const DETOUR_COST = 0.2;

/** The cheapest path from one point to the other, by dynamic programming over its offsets from the straight line. */
export function snapEdge(photo: Pixels, from: Point, to: Point): Point[] {
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const steps = Math.min(MAX_STEPS, Math.ceil(length));
  if (steps < 2) return [from, to];
  const [dx, dy] = [(to[0] - from[0]) / steps, (to[1] - from[1]) / steps];
  const reach = Math.ceil(MAX_DETOUR * steps);
  const lanes = 2 * reach + 1;
  const pointAt = (step: number, lane: number): Point => [
    from[0] + step * dx - (lane - reach) * dy,
    from[1] + step * dy + (lane - reach) * dx,
  ];

  let totals = new Float32Array(lanes).fill(Infinity);
  totals[reach] = 0;
  const earlierLanes = new Int32Array((steps + 1) * lanes);
  for (let step = 1; step <= steps; step++) {
    const next = new Float32Array(lanes).fill(Infinity);
    for (let lane = 0; lane < lanes; lane++) {
      const contrast = contrastBetween(photo, pointAt(step, lane - 1), pointAt(step, lane + 1));
      const cost =
        COST.least +
        1 / (1 + contrast / COST.contrast) +
        (DETOUR_COST * Math.abs(lane - reach)) / reach;
      for (let slope = -MAX_SLOPE; slope <= MAX_SLOPE; slope++) {
        const total = totals[lane - slope] + cost * Math.sqrt(1 + slope * slope);
        if (!(total < next[lane])) continue;
        next[lane] = total;
        earlierLanes[step * lanes + lane] = lane - slope;
      }
    }
    totals = next;
  }
  const path: Point[] = [];
  for (let step = steps, lane = reach; step >= 0; lane = earlierLanes[step-- * lanes + lane])
    path.push(pointAt(step, lane));
  return path.reverse();
}

function contrastBetween(photo: Pixels, a: Point, b: Point): number {
  let squared = 0;
  for (let channel = 0; channel < 3; channel++)
    squared += (levelAt(photo, a, channel) - levelAt(photo, b, channel)) ** 2;
  return Math.sqrt(squared / 3);
}

/** Bilinear. Beyond the border, the border repeats. */
function levelAt(
  { width, height, channels, pixels }: Pixels,
  point: Point,
  channel: number,
): number {
  const x = Math.min(Math.max(point[0], 0), width - 1);
  const y = Math.min(Math.max(point[1], 0), height - 1);
  const at = (Math.floor(y) * width + Math.floor(x)) * channels + channel;
  const right = x % 1 > 0 ? channels : 0;
  const below = y % 1 > 0 ? at + width * channels : at;
  const upper = pixels[at] + (x % 1) * (pixels[at + right] - pixels[at]);
  const lower = pixels[below] + (x % 1) * (pixels[below + right] - pixels[below]);
  return upper + (y % 1) * (lower - upper);
}
