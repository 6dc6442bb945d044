/** One drawing serves both formats: the PNG is the SVG's parts, rasterised. */
import type { Region, Size } from "../../image.ts";
import { textFile } from "../bytes/text.ts";
import type { ExportRequest, Graphics, WrittenFiles } from "../format.ts";
import { layOutFigure } from "./layout.ts";
import { type Caption, captionElements, layOutLegend, legendItems } from "./legend.ts";
import { markerElements } from "./markers.ts";
import { lineElements, overlayElements } from "./overlays.ts";
import { photoElements } from "./photos.ts";
import { element, group, withOpacity } from "./svg.ts";

const BACKGROUND_COLOUR = "#ffffff";

export interface Drawing extends Size {
  /** In pixels of the file, where the rest is in those of the figure. */
  readonly output: Size;
  /** Each is clipped to its box. */
  readonly panels: readonly { readonly box: Region; readonly elements: string[] }[];
  readonly marks: string[];
  readonly captions: readonly Caption[];
}

export async function writeSvg(request: ExportRequest): Promise<WrittenFiles> {
  return svgFile(request.name, await draw(request));
}

export async function writePng(request: ExportRequest): Promise<WrittenFiles> {
  return pngFile(request.name, await draw(request), request.graphics);
}

export function svgFile(name: string, drawing: Drawing): WrittenFiles {
  const { width, height, output, panels, marks, captions } = drawing;
  const clipped = panels.flatMap(({ box, elements }, view) => {
    const id = `panel-${view + 1}`;
    const edge = element("rect", { x: box.left, y: box.top, width: box.width, height: box.height });
    return [
      ...group("clipPath", { id: `${id}-edge` }, [edge]),
      ...group("g", { id, "clip-path": `url(#${id}-edge)` }, elements),
    ];
  });
  const lines = svgOf({ left: 0, top: 0, width, height }, output, [
    element("rect", { width, height, fill: BACKGROUND_COLOUR }),
    ...clipped,
    ...marks,
    ...captionElements(captions, "text"),
  ]);
  return { files: [textFile(name, lines)] };
}

/** Each panel is rasterised by itself, since resvg is slow to clip a large group. */
export async function pngFile(
  name: string,
  drawing: Drawing,
  graphics: Graphics,
): Promise<WrittenFiles> {
  const { width, height, output, panels, marks, captions } = drawing;
  const [across, down] = [output.width / width, output.height / height];
  const overAll = {
    box: { left: 0, top: 0, width, height },
    elements: [...marks, ...captionElements(captions, "outlines")],
  };
  const layers = [...panels, overAll].map(({ box, elements }) => {
    const [left, top] = [Math.round(box.left * across), Math.round(box.top * down)];
    const size = {
      width: Math.max(1, Math.round((box.left + box.width) * across) - left),
      height: Math.max(1, Math.round((box.top + box.height) * down) - top),
    };
    const shown = {
      left: left / across,
      top: top / down,
      width: size.width / across,
      height: size.height / down,
    };
    return { left, top, svg: textFile(name, svgOf(shown, size, elements)).bytes };
  });
  const isWhole = captions.every(({ lettering }) => lettering.isWhole);
  return {
    files: [{ name, bytes: await graphics.rasterise(output, layers) }],
    leftOut: isWhole ? [] : ["characters that no installed font has"],
  };
}

async function draw(request: ExportRequest): Promise<Drawing> {
  const figure = layOutFigure(request);
  const legend = await layOutLegend(
    legendItems(figure.layers, ({ name, size }) => `${name} (${size})`),
    figure,
    request.graphics,
  );
  const width = Math.max(figure.width, legend.width);
  const height = figure.height + legend.height;
  const zoom = request.figure ? request.figure.longestSide / Math.max(width, height) : 1;
  const panels = [];
  for (const box of figure.panels) {
    const photo = await photoElements(request, box, zoom);
    panels.push({ box, elements: [...photo, ...overlayElements(request, figure, box)] });
  }
  const inPixels = (side: number): number => Math.max(1, Math.round(zoom * side));
  const output = { width: inPixels(width), height: inPixels(height) };
  const marks = [
    ...lineElements(request, figure),
    ...withOpacity(request.figure?.opacity.markers, markerElements(figure)),
  ];
  return { width, height, output, panels, marks, captions: legend.captions };
}

function svgOf(shown: Region, { width, height }: Size, elements: readonly string[]): string[] {
  const root = {
    xmlns: "http://www.w3.org/2000/svg",
    "xmlns:xlink": "http://www.w3.org/1999/xlink",
    viewBox: [shown.left, shown.top, shown.width, shown.height].join(" "),
    preserveAspectRatio: "none",
    width,
    height,
  };
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...group("svg", root, elements)];
}
