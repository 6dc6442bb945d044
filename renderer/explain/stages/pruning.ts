import { counted, rowNoun, whole } from "../../wording.ts";
import { linearScale, logScale, short } from "../axis.ts";
import { DROPPED_COLOUR, inspectHypothesis, KEPT_COLOUR } from "../hyperedges.ts";
import { DIMMED, type Guide, type Stage } from "../stage.ts";

export const pruning: Stage = {
  title: "Pruning",

  captions: (rows) => ({
    paper:
      "A weight is the kernel density of the residuals at 0, over the scale. One cut, set by the " +
      "entropy of all weights, keeps the heavy hyperedges (blue). A small structure may lose all of its own.",
    hf:
      "A weight is the log-likelihood ratio of the band against uniform outliers. There is no cut: " +
      `what is best for some ${rows} stays (blue) and is re-fitted, so small structures keep their own.`,
  }),

  show(explanation) {
    const { document, trace } = explanation;
    const { pruningCut: cut, hyperedges, partition } = trace;
    const ranked = trace.hypotheses.toSorted((a, b) => b.weight - a.weight);
    const x = logScale("Rank by weight", [1, ranked.length]);
    // A likelihood ratio is a logarithm already.
    const y = (cut === null ? linearScale : logScale)(
      "Weight",
      ranked.map(({ weight }) => weight),
    );
    const guides: Guide[] =
      cut === null
        ? []
        : [{ from: [1, y.place(cut)], to: [0, y.place(cut)], text: `Cut at ${short(cut)}` }];
    const held = partition.parts.filter((part) => part > 0).length;
    const rows = counted(document.points.count, rowNoun(document));
    return {
      summary: `${whole(hyperedges.length)} of ${whole(ranked.length)} kept, which hold ${whole(held)} of ${rows}`,
      overview: { labels: partition.parts.map((part) => (part > 0 ? 1 : DIMMED)) },
      figures: [
        {
          title: "The weight of each hyperedge",
          axes: { x, y },
          marks: ranked.map(({ weight, kept }, i) => ({
            x: x.place(i + 1),
            y: y.place(weight),
            colour: kept ? KEPT_COLOUR : DROPPED_COLOUR,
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
