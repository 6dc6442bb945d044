import { counted, rowNoun, whole } from "../../../core/counting.ts";
import { SEARCH_ROWS } from "../../../core/hf/default/problem.ts";
import { linearScale, logScale, short } from "../axis.ts";
import { GREY, inspectHypothesis, measureHypotheses } from "../highlight.ts";
import { DIMMED, type Guide, PLAIN, type Stage } from "../stage.ts";
import { INK } from "../svg-node.ts";

export const pruning: Stage = {
  title: "Pruning",

  captions: (rows) => ({
    paper:
      "A hyperedge has a high weight if many residuals are small. One threshold, set by the entropy of all " +
      "weights, keeps those above it (large dots). A small structure may lose all its hyperedges.",
    hf:
      `There is no global threshold. A hyperedge that is the best for some ${rows} stays (large dots) and is ` +
      "re-fitted, so a small structure keeps its own, however low their weights.",
  }),

  formulas: () => ({
    paper: "w = Σ_{i} K(r_{i} / h) / (n s h), with Epanechnikov's kernel K and bandwidth h",
    hf: "w = log [ p(inliers | structure) / p(inliers | outliers) ]",
  }),

  show(explanation) {
    const { document, result, trace, palette } = explanation;
    const { pruningThreshold: threshold, hyperedges, partition } = trace;
    const ranked = measureHypotheses(explanation).toSorted((a, b) => b.weight - a.weight);
    const x = logScale("Rank by weight", [1, ranked.length]);
    // A likelihood ratio is a logarithm already.
    const y = (threshold === null ? linearScale : logScale)(
      "Weight",
      ranked.map(({ weight }) => weight),
    );
    const guides: Guide[] =
      threshold === null
        ? []
        : [
            {
              from: [1, y.place(threshold)],
              to: [0, y.place(threshold)],
              text: `Threshold ${short(threshold)}`,
            },
          ];
    const covered = partition.parts.filter((part) => part > 0).length;
    const { count } = document.points;
    const isSampled = result.settings.method === "hf" && count > SEARCH_ROWS;
    const rows = isSampled
      ? `a sample of about ${counted(SEARCH_ROWS, rowNoun(document))}`
      : counted(count, rowNoun(document));
    return {
      summary: `${whole(hyperedges.length)} of ${whole(ranked.length)} kept, covering ${whole(covered)} of ${rows}`,
      overview: {
        labels: partition.parts.map((part, row) =>
          part > 0 ? result.labels[row] || PLAIN : DIMMED,
        ),
      },
      figures: [
        {
          title: "The weight of each hyperedge",
          axes: { x, y },
          marks: ranked.map(({ weight, kept, label }, i) => ({
            x: x.place(i + 1),
            y: y.place(weight),
            colour: kept ? (label > 0 ? palette.colourOf(label) : INK) : GREY,
            isProminent: kept,
          })),
          guides,
          inspect(i) {
            const name = `Rank ${whole(i + 1)}, ${ranked[i].kept ? "kept" : "pruned"}`;
            return inspectHypothesis(explanation, name, ranked[i]);
          },
        },
      ],
    };
  },
};
