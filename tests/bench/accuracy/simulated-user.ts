/** A user who knows the true mask, and always corrects the largest error. */
import simplify from "simplify-js";
import type { MaskStroke } from "../../../core/geometry/painting.ts";
import type { PixelLabels } from "../../../core/image.ts";

/** The label that each pixel should have; −1 where any will do. */
export type Wanted = Int32Array;

/** Pixels. The brush is as wide as a user would leave it, unless the place is narrower. */
const RADIUS = { least: 1.5, most: 6 };

/** Pixels. A hand draws no longer a stroke, and keeps to its course no better. */
const HAND = { length: 250, tolerance: 1.5 };

export interface MaskError {
  readonly pixels: number[];
  /** The label that they should have, and the one that most of them have. */
  readonly wanted: number;
  readonly found: number;
}

/** The largest connected set of wrong pixels that want one label. Lines one or two pixels thin join nothing. */
export function largestError({ width, labels }: PixelLabels, wanted: Wanted): MaskError | null {
  const isWrong = Uint8Array.from(wanted, (label, at) =>
    Number(label >= 0 && labels[at] !== label),
  );
  const steps = [-1, 1, -width, width];
  const thick = isWrong.map((flag, at) =>
    flag && steps.every((step) => isWrong[at + step] !== 0) ? 1 : 0,
  );
  for (const open of [thick, isWrong]) {
    let largest: number[] = [];
    open.forEach((flag, first) => {
      if (!flag) return;
      const pixels = [first];
      open[first] = 0;
      for (const at of pixels) {
        for (const next of neighboursOf(at, width)) {
          if (!open[next] || wanted[next] !== wanted[first]) continue;
          open[next] = 0;
          pixels.push(next);
        }
      }
      if (pixels.length > largest.length) largest = pixels;
    });
    if (largest.length === 0) continue;
    const found = largest.map((at) => labels[at]).sort((a, b) => a - b)[largest.length >> 1];
    return { pixels: largest, wanted: wanted[largest[0]], found };
  }
  return null;
}

function neighboursOf(at: number, width: number) {
  const x = at % width;
  return [at - width, at + width, ...(x > 0 ? [at - 1] : []), ...(x < width - 1 ? [at + 1] : [])];
}

/** One stroke of the smart brush along the middle of an error. */
export function strokeOver(
  { pixels, wanted: label }: MaskError,
  width: number,
  view: 0 | 1,
): MaskStroke {
  const depths = new Map<number, number>();
  const inside = new Set(pixels);
  for (const at of pixels)
    if (neighboursOf(at, width).filter((it) => inside.has(it)).length < 4) depths.set(at, 1);
  for (const [at, depth] of depths) {
    for (const next of neighboursOf(at, width))
      if (inside.has(next) && !depths.has(next)) depths.set(next, depth + 1);
  }
  const deepest = [...depths.keys()].at(-1);
  const ridge = Math.min(RADIUS.most, depths.get(deepest) / 2);
  const core = new Set(pixels.filter((at) => depths.get(at) >= ridge));
  const start = pathFrom(deepest, core, depths, width).at(-1);
  let track = pathFrom(start, core, depths, width);
  const surplus = Math.max(0, track.length - HAND.length) >> 1;
  track = track.slice(surplus, track.length - surplus);
  const points = track.map((at) => ({ x: at % width, y: Math.floor(at / width) }));
  const path = simplify(points, HAND.tolerance, true).flatMap(({ x, y }) => [x, y]);
  return { view, label, radius: Math.max(RADIUS.least, ridge), path };
}

/** From a pixel to the farthest one, by breadth-first search, and back along the deepest ones. */
function pathFrom(start: number, core: Set<number>, depths: Map<number, number>, width: number) {
  const around = (at: number) =>
    [-width, 0, width].flatMap((row) => [at + row - 1, at + row, at + row + 1]);
  const distances = new Map([[start, 0]]);
  for (const [at, distance] of distances) {
    for (const next of around(at))
      if (core.has(next) && !distances.has(next)) distances.set(next, distance + 1);
  }
  const path = [[...distances.keys()].at(-1)];
  while (path.at(-1) !== start) {
    const nearer = around(path.at(-1)).filter(
      (at) => distances.get(at) === distances.get(path.at(-1)) - 1,
    );
    path.push(nearer.reduce((a, b) => (depths.get(b) > depths.get(a) ? b : a)));
  }
  return path.reverse();
}

/** A box around the pixels that want a label. */
export function boxAround(wanted: Wanted, label: number, width: number, view: 0 | 1): MaskStroke {
  let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
  wanted.forEach((own, at) => {
    if (own !== label) return;
    const [x, y] = [at % width, Math.floor(at / width)];
    [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), y];
  });
  const slack = 0.03 * Math.hypot(right - left, bottom - top);
  const path = [left - slack, top - slack, right + slack, bottom + slack];
  return { view, label, radius: 1, path, tool: "box" };
}

/** The object's true pixels that have its label, over those and all others that are not background. */
export function objectIou({ labels }: PixelLabels, wanted: Wanted, background: number) {
  let [both, either] = [0, 0];
  wanted.forEach((label, at) => {
    if (label < 0) return;
    both += Number(label !== background && labels[at] === label);
    either += Number(label !== background || labels[at] !== background);
  });
  return both / Math.max(1, either);
}
