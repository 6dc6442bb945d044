/** Edits of what is painted on the photos: mask strokes, frozen masks and regions to ignore. */
import simplify from "simplify-js";
import type { Size } from "../image.ts";
import { holdsWork, OUTLIER, type PairDocument } from "./document.ts";
import { type LabelRuns, labelsIn, pixelsOf, relabelRuns, runsOf } from "../geometry/label-runs.ts";
import {
  areaOf,
  cellsOf,
  type MaskStroke,
  paintStrokes,
  type PhotoArea,
  sweepStroke,
} from "../geometry/painting.ts";
import { type View, withEntry } from "../geometry/views.ts";

/** A stored path strays from the pointer's by at most this share of the brush's radius. */
const PATH_TOLERANCE = 0.05;

/** Cells along a photo's longer side. An area's edge is then about as fine as a screen shows it. */
const AREA_SIDE = 1280;

/** With no more points than its shape needs, to a tenth of a pixel. */
export function thinned(stroke: MaskStroke): MaskStroke {
  const round = (value: number): number => Math.round(10 * value) / 10 + 0;
  const points = Array.from({ length: stroke.path.length / 2 }, (_, at) => ({
    x: stroke.path[2 * at],
    y: stroke.path[2 * at + 1],
  }));
  const kept = simplify(points, PATH_TOLERANCE * stroke.radius, true);
  const path = kept.flatMap(({ x, y }) => [round(x), round(y)]);
  const radius = Math.max(round(stroke.radius), 0.1);
  return { ...stroke, radius, path };
}

/** A frozen mask takes in a stroke on its own photo, and none on the other. */
export function addStroke(document: PairDocument, stroke: MaskStroke): PairDocument {
  const { view } = stroke;
  const added = { ...document, maskStrokes: [...document.maskStrokes, stroke] };
  const frozen = document.frozenMasks[view];
  if (!frozen) return added;
  const mask = pixelsOf(frozen);
  paintStrokes(mask, [stroke], view, document.photos[view] ?? frozen);
  return setFrozenMask(added, view, runsOf(mask));
}

/** Null lets the photo's mask follow the matches again. */
export function setFrozenMask(
  document: PairDocument,
  view: View,
  mask: LabelRuns | null,
): PairDocument {
  return { ...document, frozenMasks: withEntry(document.frozenMasks, view, mask) };
}

/** The labels that have pixels in a frozen mask. No fit and no relabelling ends their structures. */
export function frozenLabels({ frozenMasks }: Pick<PairDocument, "frozenMasks">): Set<number> {
  return new Set(frozenMasks.flatMap((mask) => (mask ? [...labelsIn(mask)] : [])));
}

/** Those, and the labels of the strokes. Their structures need no row. */
export function paintedLabels(
  document: Pick<PairDocument, "frozenMasks" | "maskStrokes">,
): Set<number> {
  return new Set([...frozenLabels(document), ...document.maskStrokes.map(({ label }) => label)]);
}

export function relabelFrozen(
  document: PairDocument,
  labelFor: (label: number) => number,
): PairDocument {
  const [first, second] = document.frozenMasks.map((mask) => mask && relabelRuns(mask, labelFor));
  return { ...document, frozenMasks: [first, second] };
}

/** Removes the strokes of these views, also those of absent structures, and what others filled there. */
export function clearStrokes(
  document: PairDocument,
  views: readonly View[] = [0, 1],
): PairDocument {
  const cleared = <Stroke extends MaskStroke>(stroke: Stroke): Stroke[] => {
    if (views.includes(stroke.view)) return [];
    const [first, second] =
      stroke.filled?.map((area, view) => (view === stroke.view ? area : null)) ?? [];
    return [stroke.filled ? { ...stroke, filled: [first, second] } : stroke];
  };
  return {
    ...document,
    maskStrokes: document.maskStrokes.flatMap(cleared),
    absentStructures: document.absentStructures
      .map((absent) => ({ ...absent, strokes: absent.strokes.flatMap(cleared) }))
      .filter(holdsWork),
  };
}

/** The strokes of structures that are gone get the label `absorbedBy`. */
export function passOnStrokes(document: PairDocument, absorbedBy: number): PairDocument {
  const inUse = new Set([OUTLIER, ...document.structures.map(({ label }) => label)]);
  if (document.maskStrokes.every(({ label }) => inUse.has(label))) return document;
  const maskStrokes = document.maskStrokes.map((stroke) =>
    inUse.has(stroke.label) ? stroke : { ...stroke, label: absorbedBy },
  );
  return { ...document, maskStrokes };
}

/** Adds what lies under a stroke to a photo's ignored area, or takes it away for the label 0. */
export function paintIgnored(document: PairDocument, stroke: MaskStroke): PairDocument {
  const [photo, area] = [document.photos[stroke.view], document.ignored[stroke.view]];
  if (!photo) return document;
  const grid = finestOf([gridOver(photo), area]);
  const cells = area ? cellsOf(area, grid) : new Uint8Array(grid.width * grid.height);
  const value = Math.sign(stroke.label);
  let isChanged = false;
  sweepStroke(stroke, photo, grid, (cell) => {
    isChanged ||= cells[cell] !== value;
    cells[cell] = value;
  });
  return isChanged ? setIgnored(document, [stroke.view], areaOf(grid, cells)) : document;
}

export function setIgnored(
  document: PairDocument,
  views: readonly View[],
  area: PhotoArea | null,
): PairDocument {
  const areaIn = (view: View): PhotoArea | null =>
    views.includes(view) ? area : document.ignored[view];
  return { ...document, ignored: [areaIn(0), areaIn(1)] };
}

/** What is ignored in either photo is ignored at the same place in both. */
export function ignoreInBoth(document: PairDocument): PairDocument {
  const [first, second] = document.ignored;
  if (!first || !second) return setIgnored(document, [0, 1], first ?? second);
  const grid = finestOf([first, second]);
  const others = cellsOf(second, grid);
  const cells = cellsOf(first, grid).map((cell, at) => cell | others[at]);
  return setIgnored(document, [0, 1], areaOf(grid, cells));
}

function gridOver({ width, height }: Size): Size {
  const scale = Math.min(1, AREA_SIDE / Math.max(width, height));
  return { width: Math.ceil(width * scale), height: Math.ceil(height * scale) };
}

function finestOf([first, second]: [Size, Size | null]): Size {
  return second && second.width * second.height > first.width * first.height ? second : first;
}
