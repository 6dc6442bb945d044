import { defaultColour } from "../../../core/document/palette.ts";
import { membersOf } from "../../../core/hf/members.ts";
import type { TracedPartition } from "../../../core/hf/trace.ts";
import { counted, rowNoun, whole } from "../../wording.ts";
import { commonest, inspectHyperedge, lightParts } from "../hyperedges.ts";
import type { Stage } from "../stage.ts";

/** In cells. A larger matrix is averaged down to this, which is about a cell for each pixel. */
const MOST_COLUMNS = 560;
const MOST_LINES = 200;

export const hypergraph: Stage = {
  title: "Hypergraph",

  captions(rows) {
    const matrix =
      `The incidence matrix H has a column for each hyperedge, filled at the ${rows} that it ` +
      "holds. Sorted by the parts of the next stage, a structure is a block. ";
    return {
      paper: `${matrix}What lies outside the blocks ties parts together.`,
      hf: `${matrix}Re-fitted hyperedges are few, and fill their blocks.`,
    };
  },

  show(explanation) {
    const { hyperedges, partition } = explanation.trace;
    const columns = hyperedges
      .map((hyperedge) => ({ ...hyperedge, part: commonest(hyperedge.members, partition.parts) }))
      .sort((a, b) => a.part - b.part || b.weight - a.weight);
    const rows = membersOf(partition.parts, partition.partCount)
      .slice(1)
      .flatMap((part) => [...part]);
    const vertices = counted(rows.length, rowNoun(explanation.document));
    const edges = counted(columns.length, "hyperedge");
    return {
      summary: `${vertices} as vertices, and ${edges}`,
      overview: lightParts(partition),
      figures: [
        {
          title: "The incidence matrix, sorted by part",
          axes: { x: { title: edges, ticks: [] }, y: { title: vertices, ticks: [] } },
          marks: columns.map((_, i) => ({
            x: (i + 0.5) / columns.length,
            y: 1,
            width: 1 / columns.length,
            colour: null,
          })),
          picture: rows.length > 0 ? paintMatrix(rows, columns, partition) : undefined,
          inspect(i) {
            const { part } = columns[i];
            return inspectHyperedge(
              explanation,
              `Hyperedge ${whole(i + 1)}, in part ${part}`,
              columns[i],
              part,
            );
          },
        },
      ],
    };
  },
};

/** A cell has the colour of its rows' part, and is as opaque as it is full. */
function paintMatrix(
  rows: readonly number[],
  columns: readonly { readonly members: Int32Array }[],
  { parts }: TracedPartition,
): ImageData {
  const width = Math.min(columns.length, MOST_COLUMNS);
  const height = Math.min(rows.length, MOST_LINES);
  const lineOfRow = new Int32Array(parts.length);
  const rowsInLine = new Int32Array(height);
  const colourOfLine: string[] = [];
  rows.forEach((row, place) => {
    const line = Math.floor((place * height) / rows.length);
    lineOfRow[row] = line;
    rowsInLine[line]++;
    colourOfLine[line] = defaultColour(parts[row]);
  });

  const filled = new Int32Array(width * height);
  const columnsInCell = new Int32Array(width);
  columns.forEach(({ members }, place) => {
    const x = Math.floor((place * width) / columns.length);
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
  return picture;
}
