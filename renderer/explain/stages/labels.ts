import { referenceFor } from "../../../core/project/apply-fit.ts";
import { counted, rowNoun, whole } from "../../../core/counting.ts";
import { OUTLIER } from "../../../core/project/document.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import { membersOf } from "../../../core/hf/members.ts";
import { distance } from "../../wording.ts";
import { bar, linearScale, slotScale } from "../axis.ts";
import { highlightRows } from "../highlight.ts";
import type { Explanation, Stage } from "../stage.ts";

export const labels: Stage = {
  title: "Labels",

  captions: (rows) => ({
    paper:
      `A structure takes the ${rows} that its hyperedges connect, and where two overlap the nearer ` +
      "representative wins. The rest are outliers. No model is re-fitted.",
    hf:
      `Each structure has its own noise, with heavy tails, so no threshold is set. Neighbouring ${rows} ` +
      "tend to share a label, and an isolated one is an outlier even where a model fits it.",
  }),

  formulas: () => ({
    paper: "label(i) = the k of least residual, among the structures that hold i",
    hf: "label(i) = the k of least energy, given r_{i} and the neighbours' labels",
  }),

  show(explanation) {
    const { document, result, palette } = explanation;
    const { labels, structures } = result;
    const members = membersOf(labels, Math.max(OUTLIER, ...structures.map(({ label }) => label)));
    const bars = [...structures.map(({ label }) => label), OUTLIER];
    const x = slotScale(
      "Structure",
      bars.map((label) => (label === OUTLIER ? "Outliers" : String(label))),
    );
    const y = linearScale(
      "Size",
      members.map(({ length }) => length),
    );
    return {
      summary: `${counted(structures.length, "structure")} and ${counted(members[OUTLIER].length, "outlier")}${agreement(explanation)}`,
      overview: { labels, models: structures },
      figures: [
        {
          title: "The size of each structure",
          axes: { x, y },
          marks: bars.map((label, i) => ({
            ...bar(x, y, i, members[label].length),
            colour: palette.colourOf(label),
            note: whole(members[label].length),
          })),
          inspect(i) {
            const label = bars[i];
            const models = structures.slice(i, i + 1);
            const facts = [
              counted(members[label].length, rowNoun(document)),
              ...models.map(({ scale }) => `scale ${distance(document, scale)}`),
            ];
            return {
              text: `${palette.nameOf(label)}: ${facts.join(", ")}`,
              highlight: { ...highlightRows(labels.length, members[label], label), models },
            };
          },
        },
      ],
    };
  },
};

function agreement({ document, result }: Explanation): string {
  const reference = referenceFor(document);
  if (!reference) return "";
  const { errorPercent } = compareLabels(result.labels, reference);
  return `; ${errorPercent.toFixed(1)}% error`;
}
