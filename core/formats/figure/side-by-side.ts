/** Several labellings of one scene in a grid of titled panels, with one legend. */
import type { View } from "../../geometry/views.ts";
import { colourOf, nameOf } from "../../project/palette.ts";
import type { ExportRequest, Graphics, WrittenFiles } from "../format.ts";
import { extensionOf } from "../file-name.ts";
import { figureOf, type Layer, PANEL_GAP, PANEL_HEIGHT, panelAt, wholeViewport } from "./layout.ts";
import { highlightItem, layOutLegend, layOutTitles, legendItems, ROW_HEIGHT } from "./legend.ts";
import { markerElements } from "./markers.ts";
import { overlayElements } from "./overlays.ts";
import { photoElements } from "./photos.ts";
import { pngFile, svgFile } from "./write.ts";

/** In pixels of the figure: as wide as a figure of one pair, so that its text prints as large. */
const WIDTH = 2_700;
const MAX_COLUMNS = 4;

/** A label stands for the same structure in all of them. */
export interface TitledLabelling extends Pick<ExportRequest, "document" | "photos"> {
  readonly title: string;
  /** The rows to ring as mislabelled. */
  readonly wrong: Int32Array;
}

export interface SideBySide {
  /** It ends in `.png` or `.svg`. */
  readonly name: string;
  readonly labellings: readonly TitledLabelling[];
  /** One below the other. */
  readonly views: readonly View[];
  readonly graphics: Graphics;
}

export async function writeSideBySide({
  name,
  labellings,
  views,
  graphics,
}: SideBySide): Promise<WrittenFiles> {
  const columns = Math.ceil(labellings.length / Math.ceil(labellings.length / MAX_COLUMNS));
  const viewports = views.map((view) => wholeViewport(labellings[0], view));
  const widest = Math.max(...viewports.map(({ shown, scale }) => shown.width * scale));
  const width = Math.floor(Math.min(widest, (WIDTH + PANEL_GAP) / columns - PANEL_GAP));
  const column = viewports.map((viewport) => ({
    ...viewport,
    scale: width / viewport.shown.width,
  }));
  const heights = column.map(({ shown, scale }) => Math.round(shown.height * scale) + PANEL_GAP);
  const rowHeight = heights.reduce((sum, height) => sum + height, ROW_HEIGHT);

  const cells = labellings.map((labelling, at) => {
    const left = (at % columns) * (width + PANEL_GAP);
    const top = Math.floor(at / columns) * rowHeight + ROW_HEIGHT;
    const boxes = column.map((viewport, below) =>
      panelAt(viewport, [left, top + below * heights[0]]),
    );
    const figure = figureOf(labelling.document, boxes, { highlighted: labelling.wrong });
    return { title: labelling.title, request: { ...labelling, name, graphics }, figure };
  });
  const panels = [];
  for (const { request, figure } of cells) {
    for (const box of figure.panels) {
      const photo = await photoElements(request, box, 1);
      panels.push({ box, elements: [...photo, ...overlayElements(request, figure, box)] });
    }
  }

  const figures = cells.map(({ figure }) => figure);
  const whole = {
    width: Math.max(...figures.map((figure) => figure.width)),
    height: Math.max(...figures.map((figure) => figure.height)),
    panels: figures.flatMap((figure) => figure.panels),
    layers: merged(figures.flatMap((figure) => figure.layers)),
    // Markers shrink less than their panels, to stay legible.
    markerRadius:
      Math.min(...figures.map((figure) => figure.markerRadius)) *
      Math.sqrt(Math.min(1, heights[0] / PANEL_HEIGHT)),
    highlights: figures.flatMap((figure) => figure.highlights),
  };
  // A mask's structures have no markers.
  const unmarked = labellings.flatMap(({ document: { model, structures } }) =>
    structures.map((it) => ({
      label: it.label,
      name: nameOf(model, it),
      colour: colourOf(it),
      size: 0,
      centres: [],
    })),
  );
  const items = legendItems(merged([...unmarked, ...whole.layers]), (layer) => layer.name);
  if (whole.highlights.length > 0) items.push(highlightItem("Mislabelled"));
  const legend = await layOutLegend(items, whole, graphics);
  const titles = cells.map(({ title, figure }) => ({ text: title, panel: figure.panels[0] }));
  const size = { width: Math.max(whole.width, legend.width), height: whole.height + legend.height };
  const drawing = {
    ...size,
    output: size,
    panels,
    marks: markerElements(whole),
    captions: [...(await layOutTitles(titles, graphics)), ...legend.captions],
  };
  return extensionOf(name) === ".svg" ? svgFile(name, drawing) : pngFile(name, drawing, graphics);
}

/** One layer for each label, with the outliers underneath. */
function merged(layers: readonly Layer[]): Layer[] {
  const byLabel = new Map<number, Layer>();
  for (const layer of layers) {
    const centres = (byLabel.get(layer.label)?.centres ?? []).concat(layer.centres);
    byLabel.set(layer.label, { ...layer, centres });
  }
  return [...byLabel.values()].sort((a, b) => a.label - b.label);
}
