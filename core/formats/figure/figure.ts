/** Where everything lies in a figure of the labelled pair. */
import { hasLabels, OUTLIER } from "../../project/document.ts";
import { colourOf, defaultName, nameOf, OUTLIER_COLOUR } from "../../project/palette.ts";
import { rowsByLabel, rowsLabelled } from "../../project/rows.ts";
import { type Point, pointOf } from "../../geometry/views.ts";
import type { Size } from "../../image.ts";
import type { ExportRequest } from "../format.ts";
import { isInside, type Panel, panelsAsSeen, wholePanels } from "./panels.ts";
import { SCREEN_PIXEL } from "./view.ts";

/** A marker's radius is this over the root of the number of rows, so that a crowd stays legible. */
const MARKER = { crowding: 260, least: 1.5, most: 10 };

/** A structure, or the outliers. */
export interface Layer {
  readonly label: number;
  readonly name: string;
  readonly size: number;
  readonly colour: string;
  /** The centres of its markers, in all panels. One that lies off its panel is not drawn. */
  readonly centres: readonly Point[];
}

export interface Figure extends Size {
  readonly panels: readonly Panel[];
  /** Those that are shown, in the order to draw them: the outliers lie underneath. */
  readonly layers: readonly Layer[];
  readonly markerRadius: number;
  /** The centres of the markers that are ringed. */
  readonly rings: readonly Point[];
}

export function layOutFigure(request: ExportRequest): Figure {
  const { document, figure: seen } = request;
  const { model, points, labels, structures } = document;
  const panels = seen ? panelsAsSeen(points, seen) : wholePanels(request);
  const marked = panels.filter(({ pane }) => pane?.markerRadius !== 0);
  const centresOf = (rows: ArrayLike<number>): Point[] =>
    marked.flatMap((panel) =>
      Array.from(rows, (row) => panel.place(pointOf(points, row, panel.view))).filter((centre) =>
        isInside(panel, centre),
      ),
    );
  const members = rowsByLabel(labels).set(OUTLIER, [...rowsLabelled(labels, OUTLIER)]);
  const outliers = hasLabels(document) ? defaultName(model, OUTLIER) : "Unlabelled";
  const layers = [
    { label: OUTLIER, name: outliers, colour: OUTLIER_COLOUR },
    ...structures.map((it) => ({ label: it.label, name: nameOf(model, it), colour: colourOf(it) })),
  ].flatMap((style) => {
    const rows = members.get(style.label) ?? [];
    if (rows.length === 0 || seen?.hidden.includes(style.label)) return [];
    return { ...style, size: rows.length, centres: centresOf(rows) };
  });
  return {
    width: Math.max(...panels.map(({ left, width }) => left + width)),
    height: Math.max(...panels.map(({ top, height }) => top + height)),
    panels,
    layers,
    markerRadius: seen
      ? SCREEN_PIXEL * Math.max(...seen.panes.map(({ markerRadius }) => markerRadius))
      : Math.min(Math.max(MARKER.crowding / Math.sqrt(points.count), MARKER.least), MARKER.most),
    rings: centresOf(seen?.ringed ?? []),
  };
}
