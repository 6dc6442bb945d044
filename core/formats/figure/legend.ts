/** The text of a figure: its legend of markers and names, and the titles of its panels. */
import { OUTLIER } from "../../project/document.ts";
import { MARKER_EDGE_COLOUR } from "../../project/palette.ts";
import type { Region, Size } from "../../image.ts";
import type { Graphics, Lettering } from "../format.ts";
import type { Layer } from "./layout.ts";
import { marker, rings } from "./markers.ts";
import { element, escapeText, group } from "./svg.ts";

/** In pixels of the figure. Across a page, the text comes out at about 8 points. */
const FONT_SIZE = 38;
const MARKER_RADIUS = 12;
const EDGE_WIDTH = 2;
const TEXT_OFFSET = 27;
const BASELINE = 13;
export const ROW_HEIGHT = 60;
const ENTRY_GAP = 24;

/** A figure of thousands of structures has no use for their names, and would be mostly legend. */
const MAX_ENTRIES = 200;

interface LegendItem {
  /** Elements around the origin. A title has none. */
  readonly symbol: readonly string[];
  readonly text: string;
}

export interface Caption extends LegendItem {
  readonly lettering: Lettering;
  /** The centre of the symbol, which the text follows; or of the text, if there is no symbol. */
  readonly x: number;
  readonly y: number;
  readonly scale?: number;
}

/** With the outliers last. */
export function legendItems(
  layers: readonly Layer[],
  textOf: (layer: Layer) => string,
): LegendItem[] {
  return layers
    .slice(0, MAX_ENTRIES)
    .sort((a, b) => Number(a.label <= OUTLIER) - Number(b.label <= OUTLIER) || a.label - b.label)
    .map((layer) => ({ symbol: marker(layer, MARKER_RADIUS, EDGE_WIDTH), text: textOf(layer) }));
}

/** Says what the highlights mean. */
export function highlightItem(text: string): LegendItem {
  return { symbol: rings([[0, 0]], (2 / 3) * MARKER_RADIUS), text };
}

/** The items flow from left to right under the figure. */
export async function layOutLegend(
  items: readonly LegendItem[],
  figure: Size,
  graphics: Graphics,
): Promise<Size & { captions: Caption[] }> {
  const texts = items.map(({ text }) => oneLine(text));
  const letterings = await graphics.letter(texts, FONT_SIZE);
  let [left, row, width] = [0, 0, 0];
  const captions = items.map(({ symbol }, at) => {
    const lettering = letterings[at];
    const length = Math.ceil(2 * TEXT_OFFSET + lettering.width + EDGE_WIDTH);
    if (left > 0 && left + length > figure.width) [left, row] = [0, row + 1];
    const x = left + TEXT_OFFSET;
    width = Math.max(width, left + length);
    left += length + ENTRY_GAP;
    return { symbol, text: texts[at], lettering, x, y: figure.height + (row + 0.75) * ROW_HEIGHT };
  });
  return { captions, width, height: (row + 1.25) * ROW_HEIGHT };
}

/** Each is centred in the row above its panel, and shrunk if it is too long for that. */
export async function layOutTitles(
  titles: readonly { readonly text: string; readonly panel: Region }[],
  graphics: Graphics,
): Promise<Caption[]> {
  const texts = titles.map(({ text }) => oneLine(text));
  const letterings = await graphics.letter(texts, FONT_SIZE);
  return titles.map(({ panel }, at) => ({
    symbol: [],
    text: texts[at],
    lettering: letterings[at],
    x: panel.left + panel.width / 2,
    y: panel.top - ROW_HEIGHT / 2,
    scale: Math.min(1, panel.width / letterings[at].width),
  }));
}

function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}

/** Text can be edited and searched, whereas outlines need no font. */
export function captionElements(captions: readonly Caption[], as: "text" | "outlines"): string[] {
  const lines = captions.flatMap(({ symbol, text, lettering, x, y, scale = 1 }) => {
    const isTitle = symbol.length === 0;
    const place = isTitle ? 'text-anchor="middle"' : `x="${TEXT_OFFSET}"`;
    const start = isTitle ? -lettering.width / 2 : TEXT_OFFSET;
    return group("g", { transform: `translate(${x} ${y})${scale < 1 ? ` scale(${scale})` : ""}` }, [
      ...symbol,
      as === "text"
        ? `<text ${place} y="${BASELINE}">${escapeText(text)}</text>`
        : element("path", { d: lettering.path, transform: `translate(${start} ${BASELINE})` }),
    ]);
  });
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": FONT_SIZE };
  return group("g", { id: "legend", fill: MARKER_EDGE_COLOUR, ...font }, lines);
}
