import { defaultName, MARKER_EDGE_COLOUR, type Shape } from "../../document/palette.ts";
import type { Region } from "../../image.ts";
import { canLetter, CAP_HEIGHT, letter } from "../../stroke-font.ts";
import type { ExportRequest, Written } from "../format.ts";
import { encodePng } from "./encode-png.ts";
import {
  CURVE_WIDTH,
  FRAME_COLOUR,
  FRAME_WIDTH,
  layOutFigure,
  leftOutOfFigure,
  type Curve,
  type Figure,
} from "./figure.ts";
import { layOutLegend, LEGEND, type Legend } from "./legend.ts";
import {
  distanceToSegment,
  parseColour,
  Raster,
  tabulateShape,
  type SignedDistance,
} from "./raster.ts";

/** The legend's letters: pixels to a unit of the font's grid, and the pen's width and the gap in those. */
const LETTERING = { unit: 4.5, pen: 0.7, gap: 1.6 };

/** A figure of thousands of structures has no use for their names, and would be mostly legend. */
const MOST_LEGEND_ENTRIES = 200;

/** A name in a script that the stroke font lacks gives way to the default name. The SVG has any. */
export async function writePng(request: ExportRequest): Promise<Written> {
  const figure = await layOutFigure(request);
  const layers = figure.layers
    .slice(0, MOST_LEGEND_ENTRIES)
    .map((layer) =>
      canLetter(layer.name)
        ? layer
        : { ...layer, name: defaultName(request.document.model, layer.label) },
    );
  const legend = layOutLegend(
    { ...figure, layers },
    (text) => LETTERING.unit * letter(text, LETTERING.gap).width,
  );
  const raster = new Raster(figure.width, figure.height + legend.height);
  for (const panel of figure.panels) {
    if (panel.image) raster.drawImage(panel.image, panel);
    else raster.fill(panel, frameOf(panel), parseColour(FRAME_COLOUR));
  }
  for (const { curve, colour } of figure.layers) {
    if (curve) raster.fill(figure.panels[0], strokeOf(curve), parseColour(colour));
  }
  drawMarkers(raster, figure);
  drawLegend(raster, legend);
  return {
    files: [{ name: request.name, bytes: encodePng(raster) }],
    leftOut: leftOutOfFigure(
      request,
      figure.layers.every((layer, at) => layer === layers[at]),
    ),
  };
}

function frameOf({ left, top, width, height }: Region): SignedDistance {
  return (x, y) => Math.min(x - left, y - top, left + width - x, top + height - y) - FRAME_WIDTH;
}

function strokeOf(curve: Curve): SignedDistance {
  const offset: SignedDistance =
    curve.kind === "line"
      ? (x, y) => curve.a * x + curve.b * y + curve.c
      : (x, y) => Math.sqrt((x - curve.x) ** 2 + (y - curve.y) ** 2) - curve.radius;
  return (x, y) => Math.abs(offset(x, y)) - CURVE_WIDTH / 2;
}

function drawLegend(raster: Raster, { entries }: Legend): void {
  const layers = entries.map(({ layer, x, y }) => ({
    ...layer,
    radius: LEGEND.markerRadius,
    centres: [[x, y] as const],
  }));
  drawMarkers(raster, { layers, edgeWidth: LEGEND.edgeWidth });
  for (const { text, x, y } of entries) drawText(raster, text, x + LEGEND.textOffset, y);
}

function drawText(raster: Raster, text: string, left: number, middle: number): void {
  const { unit, pen, gap } = LETTERING;
  const ink = parseColour(MARKER_EDGE_COLOUR);
  for (const stroke of letter(text, gap).strokes) {
    const points = stroke.map(([x, y]) => [left + unit * x, middle + unit * (y - CAP_HEIGHT / 2)]);
    const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => {
      const places = points.map((point) => point[axis]);
      return [Math.floor(Math.min(...places) - unit), Math.ceil(Math.max(...places) + unit)];
    });
    const distance: SignedDistance = (x, y) =>
      Math.min(...points.slice(1).map((to, from) => distanceToSegment(points[from], to, x, y))) -
      (unit * pen) / 2;
    raster.fill({ left: x0, top: y0, width: x1 - x0, height: y1 - y0 }, distance, ink);
  }
}

function drawMarkers(
  raster: Raster,
  { layers, edgeWidth }: Pick<Figure, "layers" | "edgeWidth">,
): void {
  const edgeColour = parseColour(MARKER_EDGE_COLOUR);
  const tables = new Map<Shape, SignedDistance>();
  for (const { shape, radius, colour, centres } of layers) {
    const reach = Math.ceil(
      radius * Math.max(...shape.map(([x, y]) => Math.hypot(x, y))) + edgeWidth,
    );
    const distance = tables.get(shape) ?? tabulateShape(shape, radius, reach + 1);
    tables.set(shape, distance);
    const fillColour = parseColour(colour);
    for (const [cx, cy] of centres) {
      const side = 2 * reach + 1;
      const box = {
        left: Math.floor(cx) - reach,
        top: Math.floor(cy) - reach,
        width: side,
        height: side,
      };
      raster.fill(box, (x, y) => distance(x - cx, y - cy) - edgeWidth, edgeColour);
      raster.fill(box, (x, y) => distance(x - cx, y - cy), fillColour);
    }
  }
}
