/** Each structure's marker and name, under a figure. */
import { OUTLIER } from "../../project/document.ts";
import { MARKER_EDGE_COLOUR } from "../../project/palette.ts";
import type { Size } from "../../image.ts";
import type { Graphics, Lettering } from "../format.ts";
import type { Figure, Layer } from "./layout.ts";
import { marker } from "./markers.ts";
import { element, escapeText, group } from "./svg.ts";

/** In pixels of the figure. Across a page, the text comes out at about 8 points. */
const FONT_SIZE = 38;
const MARKER_RADIUS = 12;
const EDGE_WIDTH = 2;
const TEXT_OFFSET = 27;
const BASELINE = 13;
const ROW_HEIGHT = 60;
const ENTRY_GAP = 24;

/** A figure of thousands of structures has no use for their names, and would be mostly legend. */
const MAX_ENTRIES = 200;

interface Entry {
  readonly layer: Layer;
  readonly text: string;
  readonly lettering: Lettering;
  /** The centre of the marker. */
  readonly x: number;
  readonly y: number;
}

export interface Legend extends Size {
  readonly entries: readonly Entry[];
}

/** Entries flow from left to right under the photos, with the outliers last. */
export async function layOutLegend(figure: Figure, graphics: Graphics): Promise<Legend> {
  const layers = figure.layers
    .slice(0, MAX_ENTRIES)
    .sort((a, b) => Number(a.label <= OUTLIER) - Number(b.label <= OUTLIER) || a.label - b.label);
  const texts = layers.map(({ name, size }) =>
    `${name} (${size})`.replace(/[\s\p{Cc}]+/gu, " ").trim(),
  );
  const letterings = await graphics.letter(texts, FONT_SIZE);
  let [left, row, width] = [0, 0, 0];
  const entries = layers.map((layer, at) => {
    const lettering = letterings[at];
    const length = Math.ceil(2 * TEXT_OFFSET + lettering.width + EDGE_WIDTH);
    if (left > 0 && left + length > figure.width) [left, row] = [0, row + 1];
    const x = left + TEXT_OFFSET;
    width = Math.max(width, left + length);
    left += length + ENTRY_GAP;
    return { layer, text: texts[at], lettering, x, y: figure.height + (row + 0.75) * ROW_HEIGHT };
  });
  return { entries, width, height: (row + 1.25) * ROW_HEIGHT };
}

/** Text can be edited and searched, whereas outlines need no font. */
export function legendElements({ entries }: Legend, names: "text" | "outlines"): string[] {
  const lines = entries.flatMap(({ layer, text, lettering, x, y }) =>
    group("g", { transform: `translate(${x} ${y})` }, [
      ...marker(layer, MARKER_RADIUS, EDGE_WIDTH),
      names === "text"
        ? `<text x="${TEXT_OFFSET}" y="${BASELINE}">${escapeText(text)}</text>`
        : element("path", {
            d: lettering.path,
            transform: `translate(${TEXT_OFFSET} ${BASELINE})`,
          }),
    ]),
  );
  const font = { "font-family": "Helvetica, Arial, sans-serif", "font-size": FONT_SIZE };
  return group("g", { id: "legend", fill: MARKER_EDGE_COLOUR, ...font }, lines);
}
