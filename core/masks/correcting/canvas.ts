/** What the smart tools need to know of one photo and its mask. */
import { type MaskStroke, sweepStroke } from "../../geometry/painting.ts";
import type { View } from "../../geometry/views.ts";
import type { PixelLabels } from "../../image.ts";
import { exposureOf, OFF_PHOTO, toCells } from "../../matching/working-image.ts";
import { pointsToRows, sampleOfRows, selectRows } from "../../points.ts";
import { warpCell } from "../labelling/occlusion.ts";
import { type MaskScene } from "../mask.ts";
import { masksOf, type MatchedMask } from "../masker.ts";
import { mapMatches } from "../movers/find-movers.ts";
import type { SegmentedPair } from "../segmented-pair.ts";
import type { Canvas, Seeds } from "./spread.ts";

/** Grey levels. A pixel that differs by this much from its image in the other photo counts neither way. */
const NEUTRAL_DIFFERENCE = 8;

/** Enough for stable medians. */
const EXPOSURE_ROWS = 200;

/** One photo's cells against the other's. */
export interface Comparison {
  readonly own: MatchedMask;
  readonly other: MatchedMask;
  /** By label, the columns of the planes and the background. An object's motion is known only near its matches. */
  readonly exactColumns: ReadonlyMap<number, number>;
  /** In grey levels, between a cell of this photo and one of the other at this one's exposure. */
  difference(cell: number, there: number): number;
}

export function comparisonOf(pair: SegmentedPair, scene: MaskScene, view: View): Comparison {
  const masks = masksOf(pair, scene);
  const [own, other] = [masks[view], masks[1 - view]];
  const rows = sampleOfRows(scene.points.count, EXPOSURE_ROWS).filter(
    (row) => scene.labels[row] > 0,
  );
  const [first, second] = masks.map(({ image }) => toCells(image));
  const matches = mapMatches(pointsToRows(selectRows(scene.points, rows)), first, second).flatMap(
    ([x, y, u, v]) => (view === 0 ? [x, y, u, v] : [u, v, x, y]),
  );
  const [lumaOffset, redOffset, blueOffset, gain] = exposureOf(own.image, other.image, matches);
  const [a, b] = [own.image.colours, other.image.colours];
  const exact = scene.structures.filter((it) => it.background || scene.model === "homography");
  return {
    own,
    other,
    exactColumns: new Map(exact.map(({ label }) => [label, own.labels.indexOf(label)])),
    difference(cell, there) {
      const luma = a[4 * cell + 3] - gain * b[4 * there + 3] - lumaOffset;
      const red = a[4 * cell + 1] - gain * b[4 * there + 1] - redOffset;
      const blue = a[4 * cell + 2] - gain * b[4 * there + 2] - blueOffset;
      return Math.sqrt(luma * luma + red * red + blue * blue);
    },
  };
}

/** @param mask At the size of the decoded photo, with the scene's strokes. */
export function canvasOf(
  pair: SegmentedPair,
  scene: MaskScene,
  view: View,
  mask: PixelLabels,
): Canvas {
  const photo = pair.decoded[view];
  const drawn = new Uint8Array(mask.labels.length);
  for (const stroke of scene.maskStrokes) {
    if (stroke.view === view)
      sweepStroke(stroke, pair.photos[view], photo, (at) => (drawn[at] = 1));
  }
  const { own, other, exactColumns, difference } = comparisonOf(pair, scene, view);
  const [across, down] = [own.image.width / photo.width, own.image.height / photo.height];

  const background = scene.structures.find((it) => it.background)?.label ?? 0;

  function misalignment(pixel: number): number {
    const column = exactColumns.get(mask.labels[pixel] || background) ?? 0;
    const alignment = own.alignments[column];
    if (!alignment) return 0;
    const x = pixel % photo.width;
    const y = (pixel - x) / photo.width;
    const cell = Math.floor((y + 0.5) * down) * own.image.width + Math.floor((x + 0.5) * across);
    const there = warpCell(own.segmentation, other.segmentation, alignment, cell);
    if (there === OFF_PHOTO || other.columns[there] !== column) return 0;
    const levels = difference(cell, there);
    return (levels - NEUTRAL_DIFFERENCE) / (levels + NEUTRAL_DIFFERENCE);
  }
  const isObject = (label: number): boolean => label > 0 && !exactColumns.has(label);
  // A clip's masks have 0 for the background, whose strokes must find its pixels all the same.
  const labels = mask.labels.includes(background)
    ? mask.labels
    : mask.labels.map((label) => label || background);
  return { photo, mask: { ...mask, labels }, drawn, isObject, misalignment };
}

/** The pixels of the decoded photo that a stroke starts from. `isNew` if its structure has none there yet. */
export function seedsOf(pair: SegmentedPair, stroke: MaskStroke, isNew = false): Seeds {
  const { view, label, tool, path } = stroke;
  const [left, top, right, bottom] = path;
  const shape =
    tool === "box"
      ? ({
          ...stroke,
          tool: "polygon",
          path: [left, top, right, top, right, bottom, left, bottom],
        } as const)
      : stroke;
  const pixels: number[] = [];
  sweepStroke(shape, pair.photos[view], pair.decoded[view], (pixel) => pixels.push(pixel));
  if (tool === "box") return { label, pixels, certain: [], kind: "box" };
  return { label, pixels, certain: pixels, kind: isNew ? "click" : "stroke" };
}
