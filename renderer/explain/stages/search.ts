import { counted, whole } from "../../../core/counting.ts";
import { structureLabels } from "../../../core/match-structures.ts";
import { compareLabels } from "../../../core/project/compare-labels.ts";
import type { TracedStep } from "../../../core/hf/trace.ts";
import { linearScale, slotScale } from "../axis.ts";
import { DROPPED_COLOUR, KEPT_COLOUR } from "../highlight.ts";
import type { Figure, Highlight, Stage } from "../stage.ts";

/** Past this many bars, their names would run into each other. */
const MAX_NAMED = 12;

const MOVE_DESCRIPTIONS: Record<TracedStep["move"], string> = {
  start: "The labels that the representatives give",
  reassign: "Everything is labelled again by its residuals alone",
  add: "A hyperedge becomes a structure, perhaps in place of another",
  merge: "Two structures become one",
  drop: "A structure is removed",
  undistort: "Radial distortion is fitted",
  exchange: "The members of two structures are reassigned",
  split: "A structure becomes two",
};

export const search: Stage = {
  title: "Search",

  captions: (rows) => ({
    paper: "The paper has no such stage: its representatives are its structures.",
    hf:
      `Models are re-fitted and ${rows} relabelled in turn. Between rounds, any move that lowers the ` +
      "energy is taken. This search, more than the partition, settles the number of structures.",
  }),

  formulas: {
    paper: "structures = representatives",
    hf: "energy = − log-likelihood + Potts smoothness + a label cost for each structure",
  },

  show({ result, trace: { steps } }) {
    if (steps.length === 0) {
      return { summary: "no moves", overview: { labels: result.labels }, figures: [] };
    }
    const highlightOf = (step: TracedStep): Highlight => ({
      labels: numberedLike(step.labels, result.labels),
    });
    const counts = steps.map(({ labels }) => structureLabels(labels).length);
    const moves = counted(steps.length - 1, "move");
    return {
      summary: `${moves}, from the ${counted(counts[0], "structure")} shown to ${whole(result.structures.length)}`,
      overview: highlightOf(steps[0]),
      figures: [stepFigure(steps, counts, highlightOf)],
    };
  },
};

function stepFigure(
  steps: readonly TracedStep[],
  counts: readonly number[],
  highlightOf: (step: TracedStep) => Highlight,
): Figure {
  const isNamed = steps.length <= MAX_NAMED;
  const x = slotScale(
    "Move",
    steps.map(({ move }, i) => (isNamed ? move : String(i))),
  );
  const y = linearScale("Structures", counts);
  return {
    title: "The number of structures after each move",
    axes: { x, y },
    marks: counts.map((count, i) => ({
      x: x.place(i),
      y: y.place(count),
      width: x.width,
      colour: i === 0 ? DROPPED_COLOUR : KEPT_COLOUR,
      note: whole(count),
    })),
    inspect(i) {
      const { move, saving } = steps[i];
      const gain =
        i === 0 ? "" : `, which lowers the energy by ${whole(Math.round(saving))} or more`;
      return { text: MOVE_DESCRIPTIONS[move] + gain, highlight: highlightOf(steps[i]) };
    },
  };
}

/**
 * A surviving structure gets its final label, and so its final colour. The others take the labels
 * after those.
 */
function numberedLike(labels: Int32Array, final: Int32Array): Int32Array {
  const { pairing } = compareLabels(labels, final);
  let last = structureLabels(final).at(-1) ?? 0;
  for (const label of structureLabels(labels)) if (!pairing.has(label)) pairing.set(label, ++last);
  return labels.map((label) => pairing.get(label) ?? 0);
}
