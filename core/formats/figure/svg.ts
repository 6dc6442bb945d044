/** Each structure is a named group of copies of one marker, so it is easy to restyle in an editor. */
import { toBase64 } from "../../base64.ts";
import { MARKER_EDGE_COLOUR } from "../../document/palette.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, Written } from "../format.ts";
import { encodePng } from "./encode-png.ts";
import {
  CURVE_WIDTH,
  FRAME_COLOUR,
  FRAME_WIDTH,
  layOutFigure,
  leftOutOfFigure,
  PAPER_COLOUR,
  type Figure,
  type Layer,
} from "./figure.ts";
import { layOutLegend, LEGEND, type Legend } from "./legend.ts";
import type { Panel } from "./panels.ts";
import { element, escapeText, group } from "./xml.ts";

/** The width of a character over the font's size: a generous mean, and that of CJK and emoji. */
const LETTER_WIDTH = { narrow: 0.56, wide: 1.05 };

export async function writeSvg(request: ExportRequest): Promise<Written> {
  const figure = await layOutFigure(request);
  const legend = layOutLegend(figure, estimateWidth);
  const { width } = figure;
  const height = figure.height + legend.height;
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    viewBox: `0 0 ${width} ${height}`,
    width,
    height,
  };
  const lines = group("svg", root, [
    element("rect", { width, height, fill: PAPER_COLOUR }),
    ...figure.panels.map(panelElement),
    ...curveElements(figure),
    ...figure.layers.flatMap((layer) => layerElements(layer, figure.edgeWidth)),
    ...legendElements(legend),
  ]);
  return {
    files: [textFile(request.name, ['<?xml version="1.0" encoding="UTF-8"?>', ...lines])],
    leftOut: leftOutOfFigure(request, true),
  };
}

function panelElement({ left: x, top: y, width, height, image }: Panel): string {
  if (image) {
    const source = `data:image/png;base64,${toBase64(encodePng(image))}`;
    return element("image", {
      x,
      y,
      width,
      height,
      preserveAspectRatio: "none",
      "xlink:href": source,
    });
  }
  return element("rect", {
    x: x + FRAME_WIDTH / 2,
    y: y + FRAME_WIDTH / 2,
    width: width - FRAME_WIDTH,
    height: height - FRAME_WIDTH,
    fill: "none",
    stroke: FRAME_COLOUR,
    "stroke-width": FRAME_WIDTH,
  });
}

function curveElements({ layers, panels: [panel] }: Figure): string[] {
  const { left: x, top: y, width, height } = panel;
  const reach = 2 * (width + height);
  const curves = layers.flatMap(({ curve, colour: stroke }) => {
    if (!curve) return [];
    if (curve.kind === "circle")
      return element("circle", { cx: curve.x, cy: curve.y, r: curve.radius, stroke });
    const { a, b, c } = curve;
    const [x1, y1, x2, y2] = [-reach, reach].flatMap((along) => [
      -a * c - b * along,
      -b * c + a * along,
    ]);
    return element("line", { x1, y1, x2, y2, stroke });
  });
  if (curves.length === 0) return [];
  return [
    ...group("clipPath", { id: "canvas" }, [element("rect", { x, y, width, height })]),
    ...group(
      "g",
      { "clip-path": "url(#canvas)", fill: "none", "stroke-width": CURVE_WIDTH },
      curves,
    ),
  ];
}

function layerElements(layer: Layer, edgeWidth: number): string[] {
  const id = `marker-${layer.label}`;
  return group("g", { id: `label-${layer.label}` }, [
    `<title>${escapeText(layer.name)}</title>`,
    ...group("defs", {}, group("g", { id }, markerElements(layer, layer.radius, edgeWidth))),
    ...layer.centres.map(([x, y]) => element("use", { "xlink:href": `#${id}`, x, y })),
  ]);
}

/** The rim is a stroke under the fill, so that only its outer half shows. */
function markerElements({ shape, colour }: Layer, radius: number, edgeWidth: number): string[] {
  const points = shape
    .map((corner) => corner.map((value) => (value * radius).toFixed(2)).join())
    .join(" ");
  const rim = {
    stroke: MARKER_EDGE_COLOUR,
    "stroke-width": 2 * edgeWidth,
    "stroke-linejoin": "round",
  };
  return [element("polygon", { points, ...rim }), element("polygon", { points, fill: colour })];
}

function legendElements({ entries }: Legend): string[] {
  const { fontSize, markerRadius, edgeWidth, textOffset } = LEGEND;
  const lines = entries.flatMap(({ layer, text, x, y }) =>
    group("g", { transform: `translate(${x} ${y})` }, [
      ...markerElements(layer, markerRadius, edgeWidth),
      `<text x="${textOffset}" dy="0.35em">${escapeText(text)}</text>`,
    ]),
  );
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": fontSize };
  return group("g", { id: "legend", fill: MARKER_EDGE_COLOUR, ...font }, lines);
}

function estimateWidth(text: string): number {
  return [...text].reduce(
    (sum, letter) => sum + LEGEND.fontSize * LETTER_WIDTH[letter < "\u2e80" ? "narrow" : "wide"],
    0,
  );
}
