/** The slides of one stage as a figure on white: the same drawings as in the window, laid out anew. */
import { toBase64 } from "@exodus/bytes/base64.js";
import { markerElements } from "../../core/formats/figure/markers.ts";
import { element, escapeText } from "../../core/formats/figure/svg.ts";
import { type Drawing, svgFile } from "../../core/formats/figure/write.ts";
import { type Point, pointOf, type View } from "../../core/geometry/views.ts";
import { InputError } from "../../core/input-error.ts";
import { OUTLIER, type PhotoReference } from "../../core/project/document.ts";
import { MARKER_EDGE_COLOUR, OUTLIER_COLOUR } from "../../core/project/palette.ts";
import { photoUrl } from "../api/client.ts";
import type { EditedPair } from "../state/edited-pair.svelte.ts";
import { type Box, contains } from "../state/projection.ts";
import { ChartLayout } from "./draw-chart.ts";
import { drawHighlight, projectionOnto, VEIL } from "./draw-view.ts";
import { DIMMED, PLAIN, type Slide } from "./stage.ts";
import { dots, INK, type SvgNode } from "./svg-node.ts";

export const FIGURE_TYPES = ["svg", "png"] as const;

export type FigureType = (typeof FIGURE_TYPES)[number];

/** In pixels of the figure. Across a page, an em comes out at 7 points. */
const WIDTH = 1600;
const EM = 22;
const MARGIN = 24;
const LINE = 1.5 * EM;
const CHART_HEIGHT = 380;
const MAX_VIEW_HEIGHT = 620;
/** A marker's radius is this share of the mean distance between rows, within limits in pixels. */
const MARKER = { share: 0.22, min: 1.2, max: 6 };

/** Pixels of the file for each of the figure: about 450 to the inch across a page. */
const ZOOM = 2;
const JPEG_QUALITY = 0.9;
const FONT = "Helvetica, Arial, sans-serif";

export async function figureFile(
  pair: EditedPair,
  title: string,
  slides: readonly Slide[],
  type: FigureType,
): Promise<Uint8Array> {
  const drawing = await drawFigure(pair, title, slides);
  const [{ bytes }] = svgFile("figure.svg", drawing).files;
  if (type === "svg") return bytes;
  const image = await loaded(
    await dataUrlOf(new Blob([bytes as BlobPart], { type: "image/svg+xml" })),
  );
  const png = await painted(image, drawing.output.width, drawing.output.height).convertToBlob();
  return new Uint8Array(await png.arrayBuffer());
}

/** Each slide has a column. One slide of points has its charts beside them, and any other below. */
async function drawFigure(
  pair: EditedPair,
  title: string,
  slides: readonly Slide[],
): Promise<Drawing> {
  const { views, frames } = pair.viewport;
  const width = (WIDTH - MARGIN) / slides.length - MARGIN;
  const hasCharts = slides.some(({ figures }) => figures.length > 0);
  const isBeside = hasCharts && slides.length === 1 && views.length === 1;
  const aspects = views.map((view) => frames[view].width / frames[view].height);
  const room = (isBeside ? 0.45 * width : width) - (views.length - 1) * (EM / 4);
  const viewHeight = Math.min(MAX_VIEW_HEIGHT, room / aspects.reduce((a, b) => a + b));
  const viewsWidth = aspects.reduce((sum, aspect) => sum + aspect * viewHeight + EM / 4, -EM / 4);
  const top = MARGIN + 3.6 * LINE;
  const bottom = top + (isBeside ? MAX_VIEW_HEIGHT : viewHeight);

  const panels: Drawing["panels"][number][] = [];
  const nodes = [fitted(title, [MARGIN, MARGIN + EM], WIDTH - 2 * MARGIN, 1.3 * EM, "bold")];
  for (const [column, slide] of slides.entries()) {
    const left = MARGIN + column * (width + MARGIN);
    nodes.push(
      fitted(slide.heading, [left, top - 1.6 * LINE], width, EM, "bold"),
      fitted(slide.summary, [left, top - 0.6 * LINE], width, EM),
    );
    let x = isBeside ? left : left + (width - viewsWidth) / 2;
    for (const view of views) {
      const box = { left: x, top, width: aspects[view] * viewHeight, height: viewHeight };
      panels.push({
        box,
        elements: await drawView(pair, slide, view, box, `panel-${panels.length + 1}`),
      });
      x += box.width + EM / 4;
    }
    const area = isBeside
      ? { left: x + EM, top, width: left + width - x - EM, height: bottom - top }
      : { left, top: bottom + EM, width, height: CHART_HEIGHT };
    nodes.push(...drawCharts(slide, area, isBeside));
  }

  const height = Math.ceil(bottom + (hasCharts && !isBeside ? EM + CHART_HEIGHT : 0) + MARGIN);
  const captions = slides.map(({ heading, caption }) => `${heading}: ${caption.join(" ")}`);
  const marks = [`<desc>${escapeText(captions.join(" "))}</desc>`, ...nodes.map(serialised)];
  const output = { width: ZOOM * WIDTH, height: ZOOM * height };
  return { width: WIDTH, height, output, panels, marks, captions: [] };
}

function drawCharts({ figures }: Slide, area: Box, isStacked: boolean): SvgNode[] {
  const [across, down] = isStacked ? [1, figures.length] : [figures.length, 1];
  const [width, height] = [area.width / across, area.height / down];
  return figures.flatMap((figure, i) => {
    const [left, top] = [area.left + (i % across) * width, area.top + (i % down) * height];
    const heading = fitted(figure.title, [left + width / 2, top + EM], width, EM);
    const box = { left, top: top + LINE, width, height: height - LINE - (isStacked ? EM / 2 : 0) };
    return [
      { ...heading, attributes: { ...heading.attributes, "text-anchor": "middle" } },
      ...new ChartLayout(figure, box, 0.9 * EM).draw(),
    ];
  });
}

async function drawView(
  pair: EditedPair,
  { subject, overview }: Slide,
  view: View,
  box: Box,
  id: string,
): Promise<string[]> {
  const {
    document: { points },
    palette,
  } = subject;
  const photo = pair.photoIn(view);
  const projection = projectionOnto(box, pair.viewport.frames[view]);
  const centres = new Map<number, Point[]>();
  overview.labels.forEach((label, row) => {
    const place = projection.toScreen(pointOf(points, row, view));
    if (!contains(box, place)) return;
    if (!centres.get(label)?.push([place.x, place.y])) centres.set(label, [[place.x, place.y]]);
  });
  const spacing = Math.sqrt((box.width * box.height) / points.count);
  const markerRadius = Math.min(MARKER.max, Math.max(MARKER.min, MARKER.share * spacing));
  const layers = [...centres]
    .filter(([label]) => label >= OUTLIER)
    .sort(([a], [b]) => a - b)
    .map(([label, all]) => ({
      label,
      name: palette.nameOf(label),
      colour: palette.colourOf(label),
      size: all.length,
      centres: all,
    }));

  const area = { x: box.left, y: box.top, width: box.width, height: box.height };
  const ground: SvgNode[] = photo
    ? [
        {
          tag: "image",
          attributes: {
            ...area,
            preserveAspectRatio: "none",
            "xlink:href": await photoData(photo, box),
          },
        },
        { tag: "rect", attributes: { ...area, fill: "#000000", "fill-opacity": VEIL } },
      ]
    : [
        {
          tag: "rect",
          attributes: { ...area, fill: "none", stroke: OUTLIER_COLOUR, "stroke-width": 3 },
        },
      ];
  const grey = photo ? "#ffffff" : INK;
  const unlabelled = [
    ...dots(centres.get(DIMMED) ?? [], 0.7 * markerRadius, grey, 0.2),
    ...dots(centres.get(PLAIN) ?? [], 0.7 * markerRadius, grey, 0.7),
  ];
  return [
    ...[...ground, ...unlabelled].map(serialised),
    ...markerElements({ layers, markerRadius, highlights: [] }, `${id}-`),
    ...drawHighlight(subject, overview, { view, projection, hasPhoto: !!photo }).map(serialised),
  ];
}

/** One line of text, in a smaller font if it would be wider than `width`. */
function fitted(
  text: string,
  [x, y]: Point,
  width: number,
  size: number,
  weight = "normal",
): SvgNode {
  const context = contextOf(new OffscreenCanvas(1, 1));
  context.font = `${weight} ${size}px ${FONT}`;
  const shrunk = size * Math.min(1, width / context.measureText(text).width);
  return {
    tag: "text",
    text,
    attributes: { x, y, fill: INK, "font-size": shrunk, "font-weight": weight },
  };
}

/** Some programs that import SVG know no `currentColor`. */
function serialised({ tag, attributes, text }: SvgNode): string {
  const entries = Object.entries(attributes).map(([key, value]) => [
    key,
    value === INK ? MARKER_EDGE_COLOUR : value,
  ]);
  const font = text === undefined ? {} : { "font-family": FONT };
  return element(tag, { ...Object.fromEntries(entries), ...font }, text);
}

/** No more pixels are stored than the figure shows, and none of the file's tags. */
async function photoData(photo: PhotoReference, box: Box): Promise<string> {
  const side = Math.ceil(ZOOM * Math.max(box.width, box.height));
  const image = await loaded(photoUrl(photo.sha256, side)).catch((cause: unknown) => {
    throw new InputError(`${photo.name} could not be read, so the figure was not made.`, { cause });
  });
  const canvas = painted(image, image.naturalWidth, image.naturalHeight);
  return dataUrlOf(await canvas.convertToBlob({ type: "image/jpeg", quality: JPEG_QUALITY }));
}

async function loaded(address: string): Promise<HTMLImageElement> {
  const image = Object.assign(new Image(), { src: address });
  await image.decode();
  return image;
}

function painted(image: HTMLImageElement, width: number, height: number): OffscreenCanvas {
  const canvas = new OffscreenCanvas(width, height);
  contextOf(canvas).drawImage(image, 0, 0, width, height);
  return canvas;
}

function contextOf(canvas: OffscreenCanvas): OffscreenCanvasRenderingContext2D {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("The browser gave no canvas to draw on.");
  return context;
}

async function dataUrlOf(blob: Blob): Promise<string> {
  return `data:${blob.type};base64,${toBase64(new Uint8Array(await blob.arrayBuffer()))}`;
}
