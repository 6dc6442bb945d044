/** Where each structure's marker and name lie in the legend under a figure. */
import { OUTLIER } from "../../document/document.ts";
import type { Figure, Layer } from "./figure.ts";

/** In pixels of the figure. Across a page, the text comes out at about 8 points. */
export const LEGEND = { fontSize: 38, markerRadius: 12, edgeWidth: 2, textOffset: 27 };
const ROW_HEIGHT = 60;
const ENTRY_GAP = 24;

export interface LegendEntry {
  readonly layer: Layer;
  readonly text: string;
  /** The centre of the marker. */
  readonly x: number;
  readonly y: number;
}

export interface Legend {
  readonly entries: readonly LegendEntry[];
  readonly height: number;
}

/** Entries flow from left to right under the photos, with the outliers last. */
export function layOutLegend(
  { layers, width, height }: Figure,
  widthOf: (text: string) => number,
): Legend {
  const ordered = layers.toSorted(
    (a, b) => Number(a.label === OUTLIER) - Number(b.label === OUTLIER),
  );
  let [left, row] = [0, 0];
  const entries = ordered.map((layer) => {
    const text = `${layer.name} (${layer.size})`;
    const length = 2 * LEGEND.textOffset + widthOf(text);
    if (left > 0 && left + length > width) [left, row] = [0, row + 1];
    const x = Math.round(left + LEGEND.textOffset);
    left += length + ENTRY_GAP;
    return { layer, text, x, y: height + (row + 0.75) * ROW_HEIGHT };
  });
  return { entries, height: (row + 1.25) * ROW_HEIGHT };
}
