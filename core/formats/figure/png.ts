import { MARKER_EDGE_COLOUR, type Shape } from "../../document/palette.ts";
import type { Region } from "../../image.ts";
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
import { parseColour, Raster, tabulateShape, type SignedDistance } from "./raster.ts";

/** It has no legend, which would need fonts for every script: a caption can carry the names. */
export async function writePng(request: ExportRequest): Promise<Written> {
  const figure = await layOutFigure(request);
  const raster = new Raster(figure.width, figure.height);
  for (const panel of figure.panels) {
    if (panel.image) raster.drawImage(panel.image, panel);
    else raster.fill(panel, frameOf(panel), parseColour(FRAME_COLOUR));
  }
  for (const { curve, colour } of figure.layers) {
    if (curve) raster.fill(figure.panels[0], strokeOf(curve), parseColour(colour));
  }
  drawMarkers(raster, figure);
  return {
    files: [{ name: request.name, bytes: encodePng(raster) }],
    leftOut: leftOutOfFigure(request, false),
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

function drawMarkers(raster: Raster, { layers, edgeWidth }: Figure): void {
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
