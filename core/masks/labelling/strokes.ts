/** The user's strokes: they hold where they were painted, and spread from there to the next edge. */
import { sweepStroke } from "../../geometry/painting.ts";
import type { View } from "../../geometry/views.ts";
import type { MaskScene } from "../mask.ts";
import { squaredColourDistance } from "../photo/picture.ts";
import { reachOf } from "../photo/reach.ts";
import type { Sheet } from "../photo/sheet.ts";
import { UNPAINTED } from "./side.ts";

/** What a superpixel gains by the label that covers all of it: more than its borders can cost. */
const UNDER_STROKE = 100;

/**
 * The gain beside a stroke. It fades to nothing at a geodesic `reach`, in sides of a superpixel, and
 * is halved for a colour that is `likeness` grey levels from the one under the stroke.
 */
const NEAR_STROKE = { gain: 6, reach: 25, likeness: 20 };

/** `labels` is the label of each column. A stroke of any other is passed over. */
export function paintedCells(
  { maskStrokes }: MaskScene,
  labels: readonly number[],
  { photo, picture }: Sheet,
  view: View,
): Int32Array {
  const painted = new Int32Array(picture.grey.length).fill(UNPAINTED);
  for (const stroke of maskStrokes) {
    const column = labels.indexOf(stroke.label);
    if (stroke.view !== view || column < 0) continue;
    sweepStroke(stroke, photo, picture, (cell) => (painted[cell] = column));
  }
  return painted;
}

/** What the strokes take off the cost of each column, with a row for each superpixel. */
export function strokeGains(sheet: Sheet, painted: Int32Array, columns: number): Float32Array {
  const { owners, starts, colours } = sheet.superpixels;
  const gains = new Float32Array(sheet.superpixels.count * columns);
  const covered = Array.from({ length: columns }, () => new Map<number, number>());
  for (let cell = 0; cell < painted.length; cell++) {
    if (painted[cell] === UNPAINTED) continue;
    const [s, shares] = [owners[cell], covered[painted[cell]]];
    shares.set(s, (shares.get(s) ?? 0) + 1 / (starts[s + 1] - starts[s]));
  }
  covered.forEach((shares, column) => {
    if (shares.size === 0) return;
    // A stroke that only grazes a superpixel may have slipped over an edge.
    const widest = [...shares.values()].reduce((a, b) => Math.max(a, b));
    const sources = [...shares].flatMap(([s, share]) => (share >= widest / 3 ? [s] : []));
    for (const s of sources) gains[s * columns + column] += UNDER_STROKE * (shares.get(s) ?? 0);
    const { order, distances, nearest } = reachOf(sheet.borders, sources, NEAR_STROKE.reach);
    for (const s of order) {
      const nearness = 1 - distances[s] / NEAR_STROKE.reach;
      const unlike =
        squaredColourDistance(colours, s, sources[nearest[s]]) / NEAR_STROKE.likeness ** 2;
      gains[s * columns + column] += (NEAR_STROKE.gain * nearness) / (1 + unlike);
    }
  });
  return gains;
}
