/** Edits of what is painted on the photos: mask strokes and regions to ignore. */
import simplify from "simplify-js";
import type { Size } from "../image.ts";
import { holdsWork, OUTLIER, type PairDocument } from "./document.ts";
import {
  areaOf,
  cellsOf,
  type MaskStroke,
  type PhotoArea,
  sweepStroke,
} from "../geometry/painting.ts";
import type { View } from "../geometry/views.ts";

/** A stored path strays from the pointer's by at most this share of the brush's radius. */
const PATH_TOLERANCE = 0.05;

/** Cells along a photo's longer side. An area's edge is then about as fine as a screen shows it. */
const AREA_SIDE = 1280;

/** The stroke is stored with no more points than its shape needs, to a tenth of a pixel. */
export function addStroke(document: PairDocument, stroke: MaskStroke): PairDocument {
  const round = (value: number): number => Math.round(10 * value) / 10 + 0;
  const points = Array.from({ length: stroke.path.length / 2 }, (_, at) => ({
    x: stroke.path[2 * at],
    y: stroke.path[2 * at + 1],
  }));
  const kept = simplify(points, PATH_TOLERANCE * stroke.radius, true);
  const path = kept.flatMap(({ x, y }) => [round(x), round(y)]);
  const radius = Math.max(round(stroke.radius), 0.1);
  return { ...document, maskStrokes: [...document.maskStrokes, { ...stroke, radius, path }] };
}

/** Removes the strokes of these views, also those of absent structures. */
export function clearStrokes(
  document: PairDocument,
  views: readonly View[] = [0, 1],
): PairDocument {
  const stays = ({ view }: MaskStroke): boolean => !views.includes(view);
  return {
    ...document,
    maskStrokes: document.maskStrokes.filter(stays),
    absentStructures: document.absentStructures
      .map((absent) => ({ ...absent, strokes: absent.strokes.filter(stays) }))
      .filter(holdsWork),
  };
}

/** The strokes of structures that are gone get the label `absorbedBy`, or else go with them. */
export function passOnStrokes(document: PairDocument, absorbedBy = OUTLIER): PairDocument {
  const inUse = new Set([OUTLIER, ...document.structures.map(({ label }) => label)]);
  if (document.maskStrokes.every(({ label }) => inUse.has(label))) return document;
  const maskStrokes = document.maskStrokes.flatMap((stroke) => {
    if (inUse.has(stroke.label)) return stroke;
    return absorbedBy === OUTLIER ? [] : { ...stroke, label: absorbedBy };
  });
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
