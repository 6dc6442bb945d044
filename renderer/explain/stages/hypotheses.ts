import { counted, rowNoun, whole } from "../../../core/counting.ts";
import { linearScale, logScale } from "../axis.ts";
import { GREY, inlierScales, inspectHypothesis, measureHypotheses } from "../highlight.ts";
import { DIMMED, PLAIN, type Stage } from "../stage.ts";

const SAMPLES_SHOWN = 6;

const COLOURING = "A dot has the colour of the structure that most of its inliers end in, if any.";

export const hypotheses: Stage = {
  title: "Hypotheses",

  captions: (rows, { result }) => ({
    paper:
      `Minimal samples of nearby ${rows} (ringed) each give a model. IKOSE estimates its noise ` +
      `scale s from the K-th smallest residual. ${COLOURING}`,
    hf:
      `Minimal samples of nearby ${rows} (ringed) each give a model` +
      (result.model === "fundamental" ? ", also a similarity or an affine map" : "") +
      `. From a geometric series, it takes the scale s least likely to arise by chance. ${COLOURING}`,
  }),

  formulas({ result }) {
    const scales = inlierScales(result);
    const rule = `hyperedge e = { i : r_{i} < ${scales === 1 ? "" : `${scales} `}s }`;
    return { paper: rule, hf: `${rule}, for the s of greatest weight` };
  },

  show(explanation) {
    const { document, palette } = explanation;
    const all = measureHypotheses(explanation);
    const noun = rowNoun(document);
    const x = logScale(
      document.points.dimension === 2 ? "Noise scale s" : "Noise scale s, px",
      all.map(({ scale }) => scale),
    );
    const y = linearScale(
      "Inliers, %",
      all.map(({ percent }) => percent),
    );
    const stride = Math.ceil(all.length / SAMPLES_SHOWN);
    const samples = all.filter((_, index) => index % stride === 0).map(({ sample }) => sample);
    const sizes = [...new Set(all.map(({ sample }) => sample.length))].sort((a, b) => a - b);
    const largest = counted(sizes.pop() ?? 0, noun);
    const sampleSize = sizes.length > 0 ? `${sizes.join(", ")} or ${largest}` : largest;
    const drawn = `${whole(all.length)} ${all.length === 1 ? "hypothesis" : "hypotheses"}`;
    // On a photo only the samples matter. Without one, the points themselves must stay visible.
    const background = document.photos[0] ? DIMMED : PLAIN;
    return {
      summary: `${drawn} from samples of ${sampleSize}; ${samples.length} shown`,
      overview: { labels: new Int32Array(document.points.count).fill(background), samples },
      figures: [
        {
          title: "Each hypothesis, by its noise scale and its inliers",
          axes: { x, y },
          marks: all.map(({ scale, percent, label }) => ({
            x: x.place(scale),
            y: y.place(percent),
            colour: label > 0 ? palette.colourOf(label) : GREY,
          })),
          inspect: (i) => inspectHypothesis(explanation, `Hypothesis ${whole(i + 1)}`, all[i]),
        },
      ],
    };
  },
};
