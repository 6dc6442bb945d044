/** Where each photo, or the blank canvas that stands for it, lies in a figure. */
import type { Image, Region } from "../../image.ts";
import type { PointSet } from "../../points.ts";
import type { ExportRequest } from "../format.ts";

/** In pixels of the figure. Two photos then span a page's width at about 400 dots per inch. */
export const PANEL_HEIGHT = 1_000;
const PANEL_GAP = 16;

/** The widest panel, over its height. A panorama is shown smaller to fit. */
const MAX_ASPECT = 3;

/** A blank canvas is this much larger than its points' bounds, and no narrower than this aspect. */
const CANVAS = { margin: 1.08, leastAspect: 0.5 };

export interface Panel extends Region {
  /** The index of the x that it shows, in a row of coordinates. */
  readonly axis: number;
  /** Pixels of the figure to one of the photo. */
  readonly scale: number;
  readonly image: Image | null;
  place(x: number, y: number): [number, number];
}

/** Side by side: both views of matches, the first and last frames of tracks, or one set of points. */
export async function layOutPanels({ document, photos }: ExportRequest): Promise<Panel[]> {
  const { points } = document;
  const axes = points.dimension === 2 ? [0] : [0, points.dimension - 2];
  const panels: Panel[] = [];
  let left = 0;
  for (const [view, axis] of axes.entries()) {
    const size = photos[view] ?? document.photos[view];
    // A photo's edge lies half a pixel out from the centre of its first pixel.
    const shown = size ? { ...size, left: -0.5, top: -0.5 } : canvasFor(points, axes);
    const scale = PANEL_HEIGHT / Math.max(shown.height, shown.width / MAX_ASPECT);
    const [width, height] = [shown.width, shown.height].map((side) =>
      Math.max(1, Math.round(side * scale)),
    );
    const [panelLeft, top] = [left, Math.floor((PANEL_HEIGHT - height) / 2)];
    panels.push({
      left,
      top,
      width,
      height,
      axis,
      scale,
      image: (await photos[view]?.decode(Math.max(width, height))) ?? null,
      place: (x, y) => [panelLeft + (x - shown.left) * scale, top + (y - shown.top) * scale],
    });
    left += width + PANEL_GAP;
  }
  return panels;
}

/** One window for all views, so that motion between them shows. */
function canvasFor({ coordinates, count, dimension }: PointSet, axes: readonly number[]): Region {
  const [across, down] = [0, 1].map((offset) => {
    let [least, most] = count > 0 ? [Infinity, -Infinity] : [0, 0];
    for (const axis of axes) {
      for (let at = axis + offset; at < coordinates.length; at += dimension) {
        [least, most] = [Math.min(least, coordinates[at]), Math.max(most, coordinates[at])];
      }
    }
    return { middle: (least + most) / 2, span: CANVAS.margin * (most - least) };
  });
  const height = Math.max(down.span, across.span / MAX_ASPECT) || 1;
  const width = Math.max(across.span, height * CANVAS.leastAspect);
  return { left: across.middle - width / 2, top: down.middle - height / 2, width, height };
}
