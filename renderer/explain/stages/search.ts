import { counted, whole } from "../../../core/counting.ts";
import { structureLabels } from "../../../core/match-structures.ts";
import type { TracedStep } from "../../../core/hf/trace.ts";
import { bar, linearScale, slotScale } from "../axis.ts";
import { GREY } from "../highlight.ts";
import type { Figure, Highlight, Stage } from "../stage.ts";
import { INK } from "../svg-node.ts";

/** Past this many bars, they are numbered in place of named. */
const MAX_NAMED = 12;

const MOVE_DESCRIPTIONS: Record<TracedStep["move"], string> = {
  start: "The labels that the representatives give",
  reassign: "Everything is labelled again by its residuals alone",
  add: "A hyperedge among unexplained rows becomes a structure, or replaces one",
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
      "energy E is taken. E is fixed: an earlier search has measured the scene's noise for it.",
  }),

  formulas: () => ({
    paper: "structures = representatives",
    hf: "E = − log-likelihood + label entropy + Potts term + structure costs",
  }),

  show({ result, palette, known, trace: { steps } }) {
    if (steps.length === 0) {
      return { summary: "no moves", overview: { labels: result.labels }, figures: [] };
    }
    const highlightOf = (step: TracedStep): Highlight => ({
      labels: palette.numberedLike(step.labels, result.labels, known),
    });
    const counts = steps.map(({ labels }) => structureLabels(labels).length);
    if (steps.length === 1) {
      const summary = `0 moves: none lowers the energy of ${counted(counts[0], "structure")}`;
      return { summary, overview: highlightOf(steps[0]), figures: [] };
    }
    const moves = counted(steps.length - 1, "move");
    return {
      summary: `${moves}, from the ${counted(counts[0], "structure")} shown to ${whole(counts[counts.length - 1])}`,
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
  const excesses = steps.map(({ energy }) => Math.round(energy - steps[steps.length - 1].energy));
  const y = linearScale("Nats", [1, ...excesses]);
  return {
    title: "The energy after each move, above the last",
    axes: { x, y },
    marks: excesses.map((excess, i) => ({
      ...bar(x, y, i, excess),
      colour: i === 0 ? GREY : INK,
      note: whole(excess),
    })),
    inspect(i) {
      const saving = i === 0 ? "" : `, ${counted(excesses[i - 1] - excesses[i], "nat")} saved`;
      const text = `${MOVE_DESCRIPTIONS[steps[i].move]}: ${counted(counts[i], "structure")}${saving}`;
      return { text, highlight: highlightOf(steps[i]) };
    },
  };
}
