/** A figure of the labelled pair, laid out once for both the SVG and the PNG. */
import { hasLabels, OUTLIER, type PairDocument } from "../../document/document.ts";
import {
  colourOf,
  defaultName,
  nameOf,
  OUTLIER_COLOUR,
  shapeOf,
  type Shape,
} from "../../document/palette.ts";
import { rowsByLabel, rowsLabelled } from "../../document/rows.ts";
import type { Size } from "../../image.ts";
import { rowOf } from "../../points.ts";
import type { ExportRequest } from "../format.ts";
import { leftOut } from "../left-out.ts";
import { layOutPanels, PANEL_HEIGHT, type Panel } from "./panels.ts";

export const PAPER_COLOUR = "#ffffff";
export const FRAME_COLOUR = "#9aa0a8";

/** In pixels of the figure. */
export const CURVE_WIDTH = 4;
export const FRAME_WIDTH = 2;

/** A marker's radius is this over the root of the number of rows, so that a crowd stays legible. */
const MARKER = { crowding: 260, least: 1.5, most: 10 };

/** Shares of a marker's radius. Outliers are drawn smaller, to stay in the background. */
const OUTLIER_SHARE = 0.8;
const EDGE_SHARE = 0.18;

/** A structure's line or circle, in pixels of the figure. */
export type Curve =
  | { readonly kind: "line"; readonly a: number; readonly b: number; readonly c: number }
  | { readonly kind: "circle"; readonly x: number; readonly y: number; readonly radius: number };

/** A structure, or the outliers. */
export interface Layer {
  readonly label: number;
  readonly name: string;
  readonly size: number;
  readonly colour: string;
  readonly shape: Shape;
  readonly radius: number;
  readonly curve: Curve | null;
  /** The centres of its markers, in all panels. One that lies off its photo is not drawn. */
  readonly centres: readonly (readonly [number, number])[];
}

export interface Figure extends Size {
  readonly panels: readonly Panel[];
  /** In the order to draw them: the outliers lie underneath. */
  readonly layers: readonly Layer[];
  /** The dark rim outside each marker. */
  readonly edgeWidth: number;
}

export async function layOutFigure(request: ExportRequest): Promise<Figure> {
  const { document } = request;
  const { model, points, labels, structures } = document;
  const panels = await layOutPanels(request);
  const radius = Math.min(
    Math.max(MARKER.crowding / Math.sqrt(points.count), MARKER.least),
    MARKER.most,
  );
  const markersOf = (
    label: number,
    rows: readonly number[],
  ): Pick<Layer, "label" | "size" | "shape" | "centres"> => ({
    label,
    size: rows.length,
    shape: shapeOf(label),
    centres: panels.flatMap((panel) =>
      rows
        .map((row) =>
          panel.place(rowOf(points, row)[panel.axis], rowOf(points, row)[panel.axis + 1]),
        )
        .filter((centre) => isInside(panel, centre)),
    ),
  });
  const members = rowsByLabel(labels);
  const layers: Layer[] = [
    {
      ...markersOf(OUTLIER, [...rowsLabelled(labels, OUTLIER)]),
      name: hasLabels(document) ? defaultName(model, OUTLIER) : "Unlabelled",
      colour: OUTLIER_COLOUR,
      radius: OUTLIER_SHARE * radius,
      curve: null,
    },
    ...structures.map((structure) => ({
      ...markersOf(structure.label, members.get(structure.label) ?? []),
      name: nameOf(model, structure),
      colour: colourOf(structure),
      radius,
      curve: structure.fitted && curveOf(model, structure.fitted.parameters, panels[0]),
    })),
  ];
  return {
    width: Math.max(...panels.map(({ left, width }) => left + width)),
    height: PANEL_HEIGHT,
    panels,
    layers: layers.filter(({ size }) => size > 0),
    edgeWidth: EDGE_SHARE * radius,
  };
}

function isInside({ left, top, width, height }: Panel, [x, y]: readonly number[]): boolean {
  return x >= left && x <= left + width && y >= top && y <= top + height;
}

function curveOf(
  model: PairDocument["model"],
  parameters: readonly number[],
  panel: Panel,
): Curve | null {
  if (model === "circle") {
    const [x, y] = panel.place(parameters[0], parameters[1]);
    return { kind: "circle", x, y, radius: parameters[2] * panel.scale };
  }
  if (model !== "line") return null;
  const [a, b, c] = parameters;
  const [x, y] = panel.place(-a * c, -b * c);
  return { kind: "line", a, b, c: -(a * x + b * y) };
}

/** A figure shows the labels, and the photos and curves and names that it has. */
export function leftOutOfFigure({ document, photos }: ExportRequest, hasNames: boolean): string[] {
  const hasPhotos = document.photos.every((photo, view) => !photo || photos[view]);
  return leftOut(document, [
    "labels",
    "structure colours",
    ...(hasNames ? (["structure names"] as const) : []),
    ...(hasPhotos ? (["photos"] as const) : []),
    ...(document.points.dimension === 2 ? (["models"] as const) : []),
  ]);
}
