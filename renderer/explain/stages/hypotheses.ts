import { counted, plural, rowNoun, whole } from "../../../core/counting.ts";
import { rowsWhere } from "../../../core/project/rows.ts";
import { residualsTo } from "../../../core/geometry/fit-model.ts";
import { INLIER_SCALES } from "../../../core/hf/paper/ikose.ts";
import { selectRows } from "../../../core/points.ts";
import { linearScale, logScale } from "../axis.ts";
import { inspectHypothesis, KEPT_COLOUR } from "../highlight.ts";
import { DIMMED, type Explanation, PLAIN, type Stage } from "../stage.ts";

const SAMPLES_SHOWN = 6;

/** Inlier ratios are measured on about this many rows: one for each pixel of the chart's height. */
const MEASURED_ROWS = 300;

export const hypotheses: Stage = {
  title: "Hypotheses",

  captions: (rows) => ({
    paper:
      `Minimal samples of nearby ${rows} (orange) each give a model. IKOSE estimates its noise ` +
      "scale s from the K-th smallest residual. Good models have many inliers at a small scale.",
    hf:
      "Minimal samples are drawn among nearest neighbours, until they yield nothing " +
      "new. From a geometric series, each model takes the inlier threshold least likely to arise by chance. " +
      "Objects are also sampled as similarities and affine maps, whose inliers move together.",
  }),

  formulas: {
    paper: "hyperedge e = { i : r_{i} < 2.5 s }, and r_{i} < s for lines",
    hf: "hyperedge e = { i : r_{i} < b }, for the inlier threshold b of greatest weight",
  },

  show(explanation) {
    const { document, trace } = explanation;
    const all = trace.hypotheses;
    const noun = rowNoun(document);
    const shares = inlierPercentages(explanation);
    const x = logScale(
      document.points.dimension === 2 ? "Noise scale" : "Noise scale, px",
      all.map(({ scale }) => scale),
    );
    const y = linearScale(`Inliers, % of the ${plural(noun)}`, shares);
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
          marks: all.map(({ scale }, i) => ({
            x: x.place(scale),
            y: y.place(shares[i]),
            colour: KEPT_COLOUR,
          })),
          inspect: (i) => inspectHypothesis(explanation, `Hypothesis ${whole(i + 1)}`, all[i]),
        },
      ],
    };
  },
};

/** In per cent of the rows, for each hypothesis. */
function inlierPercentages({ document: { points }, result, trace }: Explanation): number[] {
  const stride = Math.ceil(points.count / MEASURED_ROWS);
  const measured = selectRows(
    points,
    rowsWhere(points.count, (row) => row % stride === 0),
  );
  return trace.hypotheses.map(({ model = result.model, parameters, scale }) => {
    let inliers = 0;
    for (const residual of residualsTo(model, parameters, measured)) {
      if (residual < INLIER_SCALES * scale) inliers++;
    }
    return (100 * inliers) / measured.count;
  });
}
