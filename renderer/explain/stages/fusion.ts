import { counted, whole } from "../../../core/counting.ts";
import { pairLabels, structureLabels } from "../../../core/match-structures.ts";
import type { TracedSearch } from "../../../core/hf/trace.ts";
import { bar, linearScale, slotScale } from "../axis.ts";
import { GREY } from "../highlight.ts";
import { DIMMED, type Inspection, type Stage } from "../stage.ts";
import { INK } from "../svg-node.ts";

type Renumber = (labels: Int32Array) => Int32Array;

export const fusion: Stage = {
  title: "Fusion",

  captions: () => ({
    paper: "The paper has no such stage: it draws hypotheses once.",
    hf:
      "A few more searches (grey) start from other hypotheses. Their structures form a hypergraph, " +
      "and each part of its partition keeps those of the search with the lower energy there.",
  }),

  formulas: () => ({
    paper: "one hypergraph, one partition",
    hf: "E(fused) ≤ min( E(so far), E(new search) )",
  }),

  show({ result, palette, known, trace: { searches } }) {
    const numbered = (labels: Int32Array): Int32Array =>
      palette.numberedLike(labels, result.labels, known);
    const last = searches.at(-1);
    if (!last) return { summary: "no fusion", overview: { labels: result.labels }, figures: [] };
    const above = (energy: number): number => Math.round(energy - last.fused.energy);
    const bars = searches.flatMap((search, index) => {
      const own = {
        name: String(index + 1),
        energy: search.energy,
        colour: GREY,
        inspect: (): Inspection => inspectSearch(search, index, last, numbered),
      };
      const fused = {
        name: `1–${index + 1}`,
        energy: search.fused.energy,
        colour: INK,
        inspect: (): Inspection => inspectFusion(search, index, numbered),
      };
      return index === 0 ? [own] : [own, fused];
    });
    const x = slotScale(
      "Searches, alone and fused",
      bars.map(({ name }) => name),
    );
    const y = linearScale("Nats", [1, ...bars.map(({ energy }) => above(energy))]);
    const saving = above(Math.min(...searches.map(({ energy }) => energy)));
    return {
      summary: `${counted(searches.length, "search")}; fused, ${counted(saving, "nat")} under the best of them`,
      overview: { labels: numbered(last.fused.labels) },
      figures: [
        {
          title: "The energy above that of the result",
          axes: { x, y },
          marks: bars.map(({ energy, colour }, i) => ({
            ...bar(x, y, i, above(energy)),
            colour,
            note: whole(above(energy)),
          })),
          inspect: (i) => bars[i].inspect(),
        },
      ],
    };
  },
};

function inspectSearch(
  { labels }: TracedSearch,
  index: number,
  last: TracedSearch,
  numbered: Renumber,
): Inspection {
  const found = counted(structureLabels(labels).length, "structure");
  const differing = counted(pairLabels(labels, last.fused.labels).differing.length, "label");
  return {
    text: `Search ${index + 1} found ${found}, and differs from the result in ${differing}`,
    highlight: { labels: numbered(labels) },
  };
}

function inspectFusion(
  { fused: { parts, exchanged } }: TracedSearch,
  index: number,
  numbered: Renumber,
): Inspection {
  const count = counted(structureLabels(parts).length, "part");
  return {
    text: `Fused with search ${index + 1}: ${count}, shown here, ${whole(exchanged)} from the side of higher energy`,
    highlight: { labels: numbered(parts).map((label) => label || DIMMED) },
  };
}
