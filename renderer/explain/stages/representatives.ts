import { counted, whole } from "../../../core/counting.ts";
import { bar, linearScale, slotScale } from "../axis.ts";
import { GREY, inspectHyperedge } from "../highlight.ts";
import { Parts } from "../parts.ts";
import { DIMMED, type Stage } from "../stage.ts";

export const representatives: Stage = {
  title: "Representatives",

  captions: (rows) => ({
    paper:
      "Each part that wins hyperedges is represented by the heaviest. One that shares clearly more " +
      `${rows} with a heavier one than chance would give is a duplicate (grey), and their parts are merged.`,
    hf:
      `The hyperedge that explains a part's ${rows} best represents it. Duplicates may ` +
      "stay for now: the search merges them if that lowers the energy.",
  }),

  formulas: () => ({
    paper: "duplicates if I_{ab} = log( n |a ∩ b| / (|a| |b|) ) ≥ ¼ √( I_{aa} I_{bb} )",
    hf: "the e with the greatest sum of log-likelihood ratios over the part",
  }),

  show(explanation) {
    const { document, result, trace } = explanation;
    const parts = new Parts(explanation);
    const all = trace.representatives.map((index) => {
      const hyperedge = trace.hyperedges[index];
      // The paper's structures are its representatives, unchanged.
      const isDuplicate =
        result.settings.method === "paper" &&
        !result.structures.some(({ scale }) => scale === hyperedge.scale);
      const part = parts.mostSimilar(hyperedge.members);
      return { ...hyperedge, isDuplicate, part, label: parts.markerOf(part) };
    });
    all.sort((a, b) => a.part - b.part);
    const kept = all.filter(({ isDuplicate }) => !isDuplicate);
    const labels = new Int32Array(document.points.count).fill(DIMMED);
    for (const { members, label } of kept.toReversed())
      for (const row of members) labels[row] = label;

    const x = slotScale(
      "Most similar part",
      all.map(({ part }) => String(part)),
    );
    const y = linearScale(
      "Members",
      all.map(({ members }) => members.length),
    );
    const duplicates =
      kept.length < all.length
        ? `, ${counted(all.length - kept.length, "duplicate")} among them`
        : "";
    return {
      summary: `${counted(all.length, "representative")} for ${counted(trace.partition.partCount, "part")}${duplicates}`,
      overview: { labels, models: kept },
      figures: [
        {
          title: "The size of each representative",
          axes: { x, y },
          marks: all.map(({ members, part, isDuplicate }, i) => ({
            ...bar(x, y, i, members.length),
            colour: isDuplicate ? GREY : parts.colourOf(part),
            note: isDuplicate ? "duplicate" : whole(members.length),
          })),
          inspect(i) {
            const { part, label, isDuplicate } = all[i];
            const name = `${isDuplicate ? "A duplicate" : "The representative"} in part ${part}`;
            return inspectHyperedge(explanation, name, all[i], label);
          },
        },
      ],
    };
  },
};
