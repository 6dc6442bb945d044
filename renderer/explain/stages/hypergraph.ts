import { counted, rowNoun, whole } from "../../../core/counting.ts";
import type { Axis } from "../axis.ts";
import { inspectHyperedge } from "../highlight.ts";
import { Parts } from "../parts.ts";
import type { Stage } from "../stage.ts";

/** In cells. A larger matrix is averaged down to this, which is about a cell for each pixel. */
const MAX_COLUMNS = 560;
const MAX_LINES = 200;

const MIN_TICKED_SHARE = 0.06;

const INCIDENCE = "H(v, e) = 1 if vertex v lies in hyperedge e, and else 0";

export const hypergraph: Stage = {
  title: "Hypergraph",

  captions(rows) {
    const matrix =
      `Each column is a hyperedge, filled at its inlier ${rows}. Sorted by the parts that ` +
      "the next stage finds, a structure is a block. ";
    return {
      paper: `${matrix}Entries outside the blocks link the parts.`,
      hf: `${matrix}Pruning has left only a few, re-fitted hyperedges.`,
    };
  },

  formulas: () => ({ paper: INCIDENCE, hf: INCIDENCE }),

  show(explanation) {
    const { hyperedges, partition } = explanation.trace;
    const parts = new Parts(explanation);
    const columns = hyperedges
      .map((hyperedge) => ({ ...hyperedge, part: parts.mostSimilar(hyperedge.members) }))
      .sort((a, b) => a.part - b.part || b.weight - a.weight);
    const rows = parts.members.slice(1).flatMap((part) => [...part]);
    const colourOfRow = (row: number): string => parts.colourOf(partition.parts[row]);
    const vertices = counted(rows.length, rowNoun(explanation.document));
    const edges = counted(columns.length, "hyperedge");
    return {
      summary: `${vertices} as vertices, and ${edges}`,
      overview: parts.highlight,
      figures: [
        {
          title: "The incidence matrix, sorted by part",
          axes: {
            x: { title: edges, ticks: [] },
            y: { title: "Vertices, by part", ticks: partTicks(parts, rows.length) },
          },
          marks: columns.map((_, i) => ({
            x: (i + 0.5) / columns.length,
            y: 1,
            width: 1 / columns.length,
            colour: null,
          })),
          picture: rows.length > 0 ? paintMatrix(rows, columns, colourOfRow) : undefined,
          inspect(i) {
            const { part } = columns[i];
            return inspectHyperedge(
              explanation,
              `Hyperedge ${whole(i + 1)}, in part ${part}`,
              columns[i],
              parts.markerOf(part),
            );
          },
        },
      ],
    };
  },
};

/** A tick at the top of each part that has room for its number. */
function partTicks({ members }: Parts, rowCount: number): Axis["ticks"] {
  let at = 1;
  return members.slice(1).flatMap(({ length }, index) => {
    const tick = { at, text: String(index + 1) };
    at -= length / rowCount;
    return length / rowCount >= MIN_TICKED_SHARE ? [tick] : [];
  });
}

/** A cell has the colour of its rows' part, and is as opaque as it is full. */
function paintMatrix(
  rows: readonly number[],
  columns: readonly { readonly members: Int32Array }[],
  colourOfRow: (row: number) => string,
): string {
  const width = Math.min(columns.length, MAX_COLUMNS);
  const height = Math.min(rows.length, MAX_LINES);
  const lineOfRow = new Int32Array(rows.reduce((a, b) => Math.max(a, b)) + 1);
  const rowsInLine = new Int32Array(height);
  const colourOfLine: string[] = [];
  rows.forEach((row, index) => {
    const line = Math.floor((index * height) / rows.length);
    lineOfRow[row] = line;
    rowsInLine[line]++;
    colourOfLine[line] = colourOfRow(row);
  });

  const filled = new Int32Array(width * height);
  const columnsInCell = new Int32Array(width);
  columns.forEach(({ members }, index) => {
    const x = Math.floor((index * width) / columns.length);
    columnsInCell[x]++;
    for (const row of members) filled[lineOfRow[row] * width + x]++;
  });

  const picture = new ImageData(width, height);
  const pixels = new DataView(picture.data.buffer);
  filled.forEach((count, cell) => {
    const line = Math.floor(cell / width);
    const opacity = Math.round((255 * count) / (rowsInLine[line] * columnsInCell[cell % width]));
    pixels.setUint32(4 * cell, parseInt(colourOfLine[line].slice(1), 16) * 256 + opacity);
  });
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.putImageData(picture, 0, 0);
  return canvas.toDataURL();
}
