/** The positions of the panels and markers in a figure. */
import { type Point, pointOf, type View, viewsOf } from "../../geometry/views.ts";
import type { Region, Size } from "../../image.ts";
import { withBackground } from "../../motion/background.ts";
import type { PointSet } from "../../points.ts";
import {
  hasLabels,
  OFF_PLANE,
  OUTLIER,
  type PairDocument,
  shownLabels,
} from "../../project/document.ts";
import { colourOf, defaultName, nameOf, OUTLIER_COLOUR } from "../../project/palette.ts";
import { maskOf, rowsByLabel, rowsLabelled } from "../../project/rows.ts";
import type { ExportRequest } from "../format.ts";
import { type FigureView, type PaneView, SCREEN_PIXEL } from "./view.ts";

/** A marker's radius is `scale` / √rows, clamped, so that dense matches stay legible. */
const MARKER = { scale: 260, min: 1.5, max: 10 };

/** A structure, the off-plane matches or the outliers. */
export interface Layer {
  readonly label: number;
  readonly name: string;
  readonly size: number;
  readonly colour: string;
  /** The still scene is not tinted. */
  readonly background?: true;
  /** The centres of its markers, in all panels. One that lies off its panel is not drawn. */
  readonly centres: readonly Point[];
}

export interface Figure extends Size {
  readonly panels: readonly Panel[];
  /** Those that are shown, in the order to draw them: the outliers lie underneath. */
  readonly layers: readonly Layer[];
  readonly markerRadius: number;
  /** The centres of the markers that are highlighted. */
  readonly highlights: readonly Point[];
}

export function layOutFigure(request: ExportRequest): Figure {
  const { document, figure: seen } = request;
  const panels = seen
    ? panelsAsSeen(document.points, seen)
    : arranged(
        viewsOf(document.points).map((view) => wholeViewport(request, view)),
        false,
      );
  return figureOf(document, panels, seen);
}

/** The document's markers in these panels. */
export function figureOf(
  document: PairDocument,
  panels: readonly Panel[],
  seen: Partial<Pick<FigureView, "hidden" | "highlighted" | "panes">> = {},
): Figure {
  const { model, points, structures } = withBackground(document);
  const labels = shownLabels(document);
  const marked = panels.filter(({ pane }) => pane?.markerRadius !== 0);
  const hasMarker = marked.map(({ pane }) => pane?.markers && maskOf(pane.markers, points.count));
  const centresOf = (rows: ArrayLike<number>): Point[] =>
    marked.flatMap((panel, at) =>
      Array.from(rows)
        .filter((row) => hasMarker[at]?.[row] !== 0)
        .map((row) => panel.place(pointOf(points, row, panel.view)))
        .filter((centre) => isInside(panel, centre)),
    );
  const members = rowsByLabel(labels).set(OUTLIER, [...rowsLabelled(labels, OUTLIER)]);
  const outliers = hasLabels(document) ? defaultName(model, OUTLIER) : "Unlabelled";
  const layers = [
    { label: OUTLIER, name: outliers, colour: OUTLIER_COLOUR },
    ...[{ label: OFF_PLANE, name: null, colour: null }, ...structures].map((it) => ({
      label: it.label,
      name: nameOf(model, it),
      colour: colourOf(it),
      ...("background" in it && { background: it.background }),
    })),
  ].flatMap((style) => {
    const rows = members.get(style.label) ?? [];
    if (rows.length === 0 || seen.hidden?.includes(style.label)) return [];
    return { ...style, size: rows.length, centres: centresOf(rows) };
  });
  return {
    width: Math.max(...panels.map(({ left, width }) => left + width)),
    height: Math.max(...panels.map(({ top, height }) => top + height)),
    panels,
    layers,
    markerRadius: seen.panes
      ? SCREEN_PIXEL * Math.max(...seen.panes.map(({ markerRadius }) => markerRadius))
      : Math.min(Math.max(MARKER.scale / Math.sqrt(points.count), MARKER.min), MARKER.max),
    highlights: centresOf(seen.highlighted ?? []),
  };
}

/** In pixels of the figure. Two photos then span a page's width at about 400 dots per inch. */
export const PANEL_HEIGHT = 1_000;
export const PANEL_GAP = 16;

/** The largest ratio of width to height. A panorama is shown smaller to fit. */
const MAX_ASPECT = 3;

/** A blank canvas is this much larger than its points' bounds, and no narrower than this aspect. */
const CANVAS = { margin: 1.08, minAspect: 0.5 };

interface Viewport {
  readonly view: View;
  /** In the photo's coordinates. */
  readonly shown: Region;
  /** Pixels of the figure to one of the photo. */
  readonly scale: number;
  /** Absent from a figure of the whole pair. */
  readonly pane?: PaneView;
}

export interface Panel extends Viewport, Region {
  place(point: Point): Point;
}

/** All of one view of matches, of the starts or the ends of tracks, or of a set of points. */
export function wholeViewport(
  { document, photos }: Pick<ExportRequest, "document" | "photos">,
  view: View,
): Viewport {
  const size = photos[view] ?? document.photos[view];
  // A photo's edge lies half a pixel out from the centre of its first pixel.
  const shown = size ? { ...size, left: -0.5, top: -0.5 } : canvasFor(document.points);
  return { view, shown, scale: PANEL_HEIGHT / Math.max(shown.height, shown.width / MAX_ASPECT) };
}

/** What the window's panes show, without the empty space around it. */
function panelsAsSeen(points: PointSet, { panes, stacked }: FigureView): Panel[] {
  const viewports = panes
    .filter(({ view }) => viewsOf(points).includes(view))
    .map((pane) => ({
      view: pane.view,
      shown: pane.region,
      scale: SCREEN_PIXEL * pane.scale,
      pane,
    }));
  return arranged(viewports, stacked);
}

function isInside({ left, top, width, height }: Region, [x, y]: Point): boolean {
  return x >= left && x <= left + width && y >= top && y <= top + height;
}

/** Side by side or stacked, and centred on the other axis. */
function arranged(viewports: readonly Viewport[], stacked: boolean): Panel[] {
  const sizes = viewports.map(sidesOf);
  const [along, across] = stacked ? [1, 0] : [0, 1];
  const breadth = Math.max(...sizes.map((size) => size[across]));
  return viewports.map((viewport, at) => {
    const start = at === 0 ? 0 : sizes[0][along] + PANEL_GAP;
    const inset = Math.floor((breadth - sizes[at][across]) / 2);
    return panelAt(viewport, stacked ? [inset, start] : [start, inset]);
  });
}

function sidesOf({ shown, scale }: Viewport): number[] {
  return [shown.width, shown.height].map((side) => Math.max(1, Math.round(side * scale)));
}

export function panelAt(viewport: Viewport, [left, top]: Point): Panel {
  const { shown, scale } = viewport;
  const [width, height] = sidesOf(viewport);
  const place = ([x, y]: Point): Point => [
    left + (x - shown.left) * scale,
    top + (y - shown.top) * scale,
  ];
  return { ...viewport, left, top, width, height, place };
}

/** One viewport for all views, so that motion between them shows. */
function canvasFor(points: PointSet): Region {
  const [across, down] = [0, 1].map((axis) => {
    let [min, max] = [Infinity, -Infinity];
    for (const view of viewsOf(points)) {
      for (let row = 0; row < points.count; row++) {
        const value = pointOf(points, row, view)[axis];
        if (!Number.isNaN(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
      }
    }
    if (min > max) return { middle: 0, span: 0 };
    return { middle: (min + max) / 2, span: CANVAS.margin * (max - min) };
  });
  const height = Math.max(down.span, across.span / MAX_ASPECT) || 1;
  const width = Math.max(across.span, height * CANVAS.minAspect);
  return { left: across.middle - width / 2, top: down.middle - height / 2, width, height };
}
