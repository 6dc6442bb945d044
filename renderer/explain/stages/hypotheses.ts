import { MODELS } from "../../../core/geometry/models.ts";
import { counted, rowNoun, whole } from "../../wording.ts";
import { linearScale, logScale } from "../axis.ts";
import { inspectHypothesis, KEPT_COLOUR } from "../hyperedges.ts";
import { PLAIN, type Stage } from "../stage.ts";

const SAMPLES_SHOWN = 6;

export const hypotheses: Stage = {
  title: "Hypotheses",

  captions: (rows) => ({
    paper:
      `Minimal samples of nearby ${rows} are drawn, and each gives a model. IKOSE estimates its ` +
      `noise from the K-th smallest residual. The ${rows} within 2.5 scales form its hyperedge.`,
    hf:
      `Minimal samples are drawn among nearest neighbours, for as long as they find something ` +
      `new. Each model's hyperedge is the band round it whose ${rows} are least likely by chance.`,
  }),

  show(explanation) {
    const { document, trace } = explanation;
    const all = trace.hypotheses;
    const x = linearScale("In the order drawn", [all.length]);
    const y = logScale(
      "Scale",
      all.map(({ scale }) => scale),
    );
    const stride = Math.ceil(all.length / SAMPLES_SHOWN);
    const samples = all.filter((_, index) => index % stride === 0).map(({ sample }) => sample);
    const sampleSize = counted(MODELS[document.model].sampleSize, rowNoun(document));
    const noun = all.length === 1 ? "hypothesis" : "hypotheses";
    return {
      summary: `${whole(all.length)} ${noun} from samples of ${sampleSize}; ${samples.length} shown`,
      overview: { labels: new Int32Array(document.points.count).fill(PLAIN), samples },
      figures: [
        {
          title: "The scale of each hypothesis",
          axes: { x, y },
          marks: all.map(({ scale }, i) => ({
            x: x.place(i + 1),
            y: y.place(scale),
            colour: KEPT_COLOUR,
          })),
          inspect: (i) => inspectHypothesis(explanation, `Hypothesis ${whole(i + 1)}`, all[i]),
        },
      ],
    };
  },
};
