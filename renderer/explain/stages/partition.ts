import { counted, rowNoun, whole } from "../../../core/counting.ts";
import type { TracedPartition } from "../../../core/hf/trace.ts";
import { bar, linearScale, slotScale } from "../axis.ts";
import { GREY, highlightRows } from "../highlight.ts";
import { Parts } from "../parts.ts";
import type { Explanation, Figure, Stage } from "../stage.ts";
import { INK } from "../svg-node.ts";

/** The length of a part's axis, as a share of the chart's side. */
const AXIS_LENGTH = 0.4;

/** The cost's axis spans at least this, so that a small cost looks small. */
const MIN_COST_SPAN = 0.3;

const ALIGNMENT =
  "Δ = I − D_{v}^{−½} H W D_{e}^{−1} H^{T} D_{v}^{−½};\u2003" +
  "cost = mean Σ_{j} U_{ij}^{2} / max_{j} U_{ij}^{2}".replaceAll(" ", "\u00a0");

export const partition: Stage = {
  title: "Partition",

  captions(_, { trace }) {
    const alignment =
      "The k lowest eigenvectors U of the Laplacian Δ are rotated until each vertex lies near one " +
      "axis: its part.";
    if (trace.partition.costLimit === null) {
      const fixed = `${alignment} Here k is not chosen by its cost.`;
      return { paper: fixed, hf: fixed };
    }
    const choice = `${alignment} Too few parts always align well, so k is the largest under the limit.`;
    return {
      paper: `${choice} Surplus parts are merged later.`,
      hf: `${choice} The limit is lenient: the search merges surplus parts.`,
    };
  },

  formulas: () => ({ paper: ALIGNMENT, hf: ALIGNMENT }),

  show(explanation) {
    const shown = new Parts(explanation);
    const { partition } = explanation.trace;
    return {
      summary: `${counted(partition.partCount, "part")}, of up to ${partition.costs.length} tried`,
      overview: shown.highlight,
      figures: [embeddingFigure(explanation, shown), costFigure(partition)],
    };
  },
};

/** Projects k dimensions to two, with the axes spread evenly on a circle, or at a right angle if k = 2. */
function embeddingFigure({ document, trace }: Explanation, shown: Parts): Figure {
  const { parts, partCount, embedding } = trace.partition;
  const angles = Array.from({ length: partCount }, (_, j) =>
    partCount === 2 ? (j * Math.PI) / 2 : (2 * Math.PI * j) / partCount,
  );
  const project = (entries: ArrayLike<number>): [number, number] => {
    const [x, y] = [Math.cos, Math.sin].map((side) =>
      angles.reduce((sum, angle, j) => sum + entries[j] * side(angle), 0),
    );
    const shrink = AXIS_LENGTH / Math.max(1, Math.hypot(x, y));
    return partCount === 2
      ? [0.28 + 1.35 * shrink * x, 0.28 + 1.35 * shrink * y]
      : [0.5 + shrink * x, 0.5 + shrink * y];
  };
  const directionOf = (row: number): Float64Array => {
    const entries = embedding.subarray(row * partCount, (row + 1) * partCount);
    const length = Math.hypot(...entries);
    return entries.map((entry) => entry / length);
  };

  const rows = [...parts.keys()]
    .filter((row) => parts[row] > 0)
    .sort((a, b) => parts[a] - parts[b]);
  return {
    title: "The embedding",
    axes: null,
    marks: rows.map((row) => {
      const [x, y] = project(directionOf(row));
      return {
        x,
        y,
        colour: shown.colourOf(parts[row]),
        isProminent: true,
      };
    }),
    guides: angles.map((_, axis) => ({
      from: project(angles.map(() => 0)),
      to: project(angles.map((_, j) => Number(j === axis))),
      text: String(axis + 1),
    })),
    inspect(mark) {
      const row = rows[mark];
      const part = parts[row];
      const degrees =
        (180 / Math.PI) * Math.acos(Math.min(1, Math.abs(directionOf(row)[part - 1])));
      return {
        text: `The ${rowNoun(document)} in row ${whole(row + 1)} lies ${degrees.toFixed(0)}° from the axis of part ${part}`,
        highlight: {
          ...highlightRows(parts.length, [row], shown.markerOf(part)),
          samples: [[row]],
        },
      };
    },
  };
}

function costFigure({ costs, eigenvalues, costLimit }: TracedPartition): Figure {
  const chosen = costs.findLast(({ cost }) => costLimit === null || cost <= costLimit)?.count;
  const x = slotScale(
    "Number of parts, k",
    costs.map(({ count }) => String(count)),
  );
  const y = linearScale("Cost − 1", [
    MIN_COST_SPAN,
    (costLimit ?? 1) - 1,
    ...costs.map(({ cost }) => cost - 1),
  ]);
  const line = y.place((costLimit ?? 1) - 1);
  return {
    title:
      chosen === undefined ? "The alignment cost" : `The alignment cost: k = ${chosen} is chosen`,
    axes: { x, y },
    marks: costs.map(({ count, cost }, i) => ({
      ...bar(x, y, i, cost - 1),
      colour: count === chosen ? INK : GREY,
    })),
    guides: costLimit === null ? [] : [{ from: [1, line], to: [0, line], text: "limit" }],
    inspect: (i) => ({
      text: `k = ${costs[i].count}: eigenvalue ${eigenvalues[i].toFixed(3)}, cost ${costs[i].cost.toFixed(3)} a vertex (1 is perfect)`,
      highlight: null,
    }),
  };
}
