/** The evidence for labelling one photo: each structure's alignment, and the user's strokes. */
import { sweepStroke } from "../../geometry/painting.ts";
import type { View } from "../../geometry/views.ts";
import type { Alignment } from "../alignment/aligner.ts";
import type { MaskScene } from "../mask.ts";
import { geodesicsFrom, type Segmentation, squaredColourDistance } from "../segmentation.ts";

/**
 * Labels are indexed by their column in the cost table: 0 for unlabelled, then one for each
 * structure.
 */
export interface ViewEvidence {
  readonly segmentation: Segmentation;
  /** For each column. Null for unlabelled, and for a structure with no match in this photo. */
  readonly alignments: readonly (Alignment | null)[];
  /** What the strokes subtract from the unary costs: a row for each superpixel. */
  readonly strokeGains: Float32Array;
}

export const NONE = 0;
export const UNPAINTED = -1;

/** Streaks and soft shadows reach this alignment cost under many wrong warps, so it is no evidence. */
export const CHANCE_LEVEL = -0.2;

/** The cost beyond a structure's search radius. A stroke can outweigh it, but neighbours cannot. */
export const NOT_SEARCHED = 4;

/** The gain of a fully painted superpixel. It exceeds any sum of its Potts penalties. */
const UNDER_STROKE = 100;

/**
 * The gain near a stroke. It falls linearly to 0 at the geodesic `radius`, in superpixel sides, and
 * is halved at `colourScale` grey levels from the painted colour.
 */
const NEAR_STROKE = { gain: 6, radius: 25, colourScale: 20 };

/**
 * Rasterises the strokes. `labels` is the label of each column; a stroke of any other is skipped.
 * Null if the photo has none.
 */
export function paintedCells(
  { maskStrokes }: MaskScene,
  labels: readonly number[],
  { image }: Segmentation,
  view: View,
): Int32Array | null {
  if (!maskStrokes.some((stroke) => stroke.view === view)) return null;
  const painted = new Int32Array(image.width * image.height).fill(UNPAINTED);
  for (const stroke of maskStrokes) {
    const column = labels.indexOf(stroke.label);
    if (stroke.view !== view || column < 0) continue;
    sweepStroke(stroke, image.photo, image, (cell) => (painted[cell] = column));
  }
  return painted;
}

/** What the strokes subtract from the unary costs: a row for each superpixel. */
export function strokeGains(
  segmentation: Segmentation,
  painted: Int32Array | null,
  columns: number,
): Float32Array {
  const { superpixelOfCell, starts, means } = segmentation.superpixels;
  const gains = new Float32Array(segmentation.superpixels.count * columns);
  if (!painted) return gains;
  const covered = Array.from({ length: columns }, () => new Map<number, number>());
  for (let cell = 0; cell < painted.length; cell++) {
    if (painted[cell] === UNPAINTED) continue;
    const [s, coverages] = [superpixelOfCell[cell], covered[painted[cell]]];
    coverages.set(s, (coverages.get(s) ?? 0) + 1 / (starts[s + 1] - starts[s]));
  }
  covered.forEach((coverages, column) => {
    if (coverages.size === 0) return;
    // A stroke that only grazes a superpixel may have crossed an image edge by accident.
    const maxCoverage = [...coverages.values()].reduce((a, b) => Math.max(a, b));
    const sources = [...coverages].flatMap(([s, coverage]) =>
      coverage >= maxCoverage / 3 ? [s] : [],
    );
    for (const s of sources) gains[s * columns + column] += UNDER_STROKE * (coverages.get(s) ?? 0);
    const { order, distances, nearest } = geodesicsFrom(
      segmentation.graph,
      sources,
      NEAR_STROKE.radius,
    );
    for (const s of order) {
      const falloff = 1 - distances[s] / NEAR_STROKE.radius;
      const colourDistance =
        squaredColourDistance(means, s, sources[nearest[s]]) / NEAR_STROKE.colourScale ** 2;
      gains[s * columns + column] += (NEAR_STROKE.gain * falloff) / (1 + colourDistance);
    }
  });
  return gains;
}
