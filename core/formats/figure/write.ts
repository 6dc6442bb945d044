/** One drawing serves both formats: the PNG is the SVG, rasterised. */
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, WrittenFiles } from "../format.ts";
import { type Figure, layOutFigure } from "./figure.ts";
import { layOutLegend, type Legend, legendElements } from "./legend.ts";
import { markerElements } from "./markers.ts";
import { lineElements, overlayElements } from "./overlays.ts";
import { photoElements } from "./photos.ts";
import { element, group } from "./xml.ts";

const PAPER_COLOUR = "#ffffff";

export async function writeSvg(request: ExportRequest): Promise<WrittenFiles> {
  const figure = layOutFigure(request);
  const legend = await layOutLegend(figure, request.graphics);
  return { files: [textFile(request.name, await draw(request, figure, legend, "text"))] };
}

export async function writePng(request: ExportRequest): Promise<WrittenFiles> {
  const { name, graphics } = request;
  const figure = layOutFigure(request);
  const legend = await layOutLegend(figure, graphics);
  const svg = textFile(name, await draw(request, figure, legend, "outlines"));
  const isWhole = legend.entries.every(({ lettering }) => lettering.isWhole);
  return {
    files: [{ name, bytes: await graphics.rasterise(svg.bytes) }],
    leftOut: isWhole ? [] : ["letters that no installed font has"],
  };
}

async function draw(
  request: ExportRequest,
  figure: Figure,
  legend: Legend,
  names: "text" | "outlines",
): Promise<string[]> {
  const width = Math.max(figure.width, legend.width);
  const height = figure.height + legend.height;
  const zoom = request.figure ? request.figure.longestSide / Math.max(width, height) : 1;
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    viewBox: `0 0 ${width} ${height}`,
    preserveAspectRatio: "none",
    width: Math.max(1, Math.round(zoom * width)),
    height: Math.max(1, Math.round(zoom * height)),
  };
  const panels: string[][] = [];
  for (const panel of figure.panels) {
    const id = `panel-${panel.view + 1}`;
    const box = { x: panel.left, y: panel.top, width: panel.width, height: panel.height };
    const photo = await photoElements(request, panel, zoom);
    panels.push(
      group("clipPath", { id: `${id}-edge` }, [element("rect", box)]),
      group("g", { id, "clip-path": `url(#${id}-edge)` }, [
        ...photo,
        ...overlayElements(request, figure, panel),
      ]),
    );
  }
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    ...group("svg", root, [
      element("rect", { width, height, fill: PAPER_COLOUR }),
      ...panels.flat(),
      ...lineElements(request, figure),
      ...markerElements(figure),
      ...legendElements(legend, names),
    ]),
  ];
}
