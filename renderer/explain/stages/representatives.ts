import { defaultColour } from "../../../core/document/palette.ts";
import { counted } from "../../wording.ts";
import { linearScale, slotScale } from "../axis.ts";
import { commonest, DROPPED_COLOUR, inspectHyperedge } from "../hyperedges.ts";
import { DIMMED, type Stage } from "../stage.ts";

export const representatives: Stage = {
  title: "Representatives",

  captions: (rows) => ({
    paper:
      "The heaviest hyperedge of each part stands for it. One that shares more " +
      `${rows} with a heavier one than chance would give is a duplicate (grey), and their parts are fused.`,
    hf:
      `Each part is stood for by the hyperedge that explains its ${rows} best. Duplicates may ` +
      "stay for now: the last stage merges them if that lowers the cost of the whole.",
  }),

  show(explanation) {
    const { document, result, trace } = explanation;
    const all = trace.representatives.map((index) => {
      const hyperedge = trace.hyperedges[index];
      // The paper's structures are its representatives, unchanged.
      const isDuplicate =
        result.settings.method === "paper" &&
        !result.structures.some(({ scale }) => scale === hyperedge.scale);
      return {
        ...hyperedge,
        isDuplicate,
        label: commonest(hyperedge.members, trace.partition.parts),
      };
    });
    const kept = all.filter(({ isDuplicate }) => !isDuplicate);
    const labels = new Int32Array(document.points.count).fill(DIMMED);
    for (const { members, label } of kept.toReversed())
      for (const row of members) labels[row] = label;

    const x = slotScale(
      "The part that holds most of it",
      all.map(({ label }) => String(label)),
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
      summary: counted(all.length, "representative") + duplicates,
      overview: { labels, models: kept },
      figures: [
        {
          title: "The size of each representative",
          axes: { x, y },
          marks: all.map(({ members, label, isDuplicate }, i) => ({
            x: x.place(i),
            y: y.place(members.length),
            width: x.width,
            colour: isDuplicate ? DROPPED_COLOUR : defaultColour(label),
          })),
          inspect(i) {
            const { label, isDuplicate } = all[i];
            const name = `${isDuplicate ? "A duplicate" : "The representative"} in part ${label}`;
            return inspectHyperedge(explanation, name, all[i], label);
          },
        },
      ],
    };
  },
};
