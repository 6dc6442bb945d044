/** Highlights rows on the photos, and describes the hypothesis or hyperedge under the pointer. */
import { counted, rowNoun } from "../../core/counting.ts";
import { residualsTo } from "../../core/geometry/fit-model.ts";
import { INLIER_SCALES } from "../../core/hf/paper/ikose.ts";
import { MODEL_SETTINGS } from "../../core/hf/paper/model-settings.ts";
import type { FitResult } from "../../core/hf/result.ts";
import type { TracedHyperedge, TracedHypothesis } from "../../core/hf/trace.ts";
import { type PointSet, sampleOfRows, selectRows } from "../../core/points.ts";
import { labelSizes, rowsWhere } from "../../core/project/rows.ts";
import { distance } from "../wording.ts";
import { short } from "./axis.ts";
import { DIMMED, type Explanation, type Highlight, type Inspection, PLAIN } from "./stage.ts";

/** Of what is no structure, or is dropped. It is legible on light and dark backgrounds. */
export const GREY = "#8b909b";

/** Hypotheses are measured on this many rows: one for each pixel of a chart's height. */
const MEASURED_ROWS = 300;

export function highlightRows(rowCount: number, rows: Iterable<number>, label: number): Highlight {
  const labels = new Int32Array(rowCount).fill(DIMMED);
  for (const row of rows) labels[row] = label;
  return { labels };
}

export function inspectHyperedge(
  { document }: Explanation,
  name: string,
  { members, parameters, scale, weight }: TracedHyperedge,
  label: number,
): Inspection & { highlight: Highlight } {
  const size = counted(members.length, rowNoun(document));
  return {
    text: `${name}: ${size}, scale ${distance(document, scale)}, weight ${short(weight)}`,
    highlight: {
      ...highlightRows(document.points.count, members, label),
      models: [{ label, parameters }],
    },
  };
}

export interface MeasuredHypothesis extends TracedHypothesis {
  /** Its inliers, in per cent of the rows. */
  readonly percent: number;
  /** The final structure that has over half of its inliers, or `PLAIN`. */
  readonly label: number;
}

const measured = new WeakMap<Explanation, MeasuredHypothesis[]>();

export function measureHypotheses(explanation: Explanation): MeasuredHypothesis[] {
  const { document, result, trace } = explanation;
  const rows = sampleOfRows(document.points.count, MEASURED_ROWS);
  const points = selectRows(document.points, rows);
  const all =
    measured.get(explanation) ??
    trace.hypotheses.map((hypothesis) => {
      const labels = inliersOf(hypothesis, result, points).map((i) => result.labels[rows[i]]);
      const most = [...labelSizes(labels)].find(([, size]) => 2 * size > labels.length);
      return {
        ...hypothesis,
        percent: (100 * labels.length) / rows.length,
        label: most?.[0] || PLAIN,
      };
    });
  measured.set(explanation, all);
  return all;
}

export function inspectHypothesis(
  explanation: Explanation,
  name: string,
  hypothesis: MeasuredHypothesis,
): Inspection {
  const members = inliersOf(hypothesis, explanation.result, explanation.document.points);
  const hyperedge = { ...hypothesis, members };
  const { text, highlight } = inspectHyperedge(explanation, name, hyperedge, hypothesis.label);
  return { text, highlight: { ...highlight, samples: [hypothesis.sample] } };
}

/** A hyperedge's inlier threshold, in noise scales. */
export function inlierScales({ settings, model }: FitResult): number {
  return settings.method === "paper" ? MODEL_SETTINGS[model].inlierScales : INLIER_SCALES;
}

/** The trace omits the inliers of the many pruned hypotheses, so they are computed again. */
function inliersOf(
  { model, parameters, scale }: TracedHypothesis,
  result: FitResult,
  points: PointSet,
): Int32Array {
  const residuals = residualsTo(model ?? result.model, parameters, points);
  const threshold = inlierScales(result) * scale;
  return rowsWhere(points.count, (row) => residuals[row] < threshold);
}
