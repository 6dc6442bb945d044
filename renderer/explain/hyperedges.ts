/** How hypotheses and hyperedges are lit and described, at whichever stage they are pointed at. */
import { counted, rowNoun } from "../../core/counting.ts";
import { residualsTo } from "../../core/geometry/fit-model.ts";
import { INLIER_SCALES } from "../../core/hf/paper/ikose.ts";
import type { TracedHyperedge, TracedHypothesis } from "../../core/hf/trace.ts";
import { distance } from "../wording.ts";
import { short } from "./axis.ts";
import { DIMMED, type Explanation, type Inspection, type Lighting } from "./stage.ts";

/** The colours of what a stage keeps and drops. Both show on a light and on a dark ground. */
export const KEPT_COLOUR = "#3b82e8";
export const DROPPED_COLOUR = "#8b909b";

/** The label whose marker is blue too, for rows that are held before there are any parts. */
export const KEPT_MARKER = 2;

export function lightRows(rowCount: number, rows: Iterable<number>, label: number): Lighting {
  const labels = new Int32Array(rowCount).fill(DIMMED);
  for (const row of rows) labels[row] = label;
  return { labels };
}

export function inspectHyperedge(
  { document }: Explanation,
  name: string,
  { members, parameters, scale, weight }: TracedHyperedge,
  label: number,
): Inspection & { lighting: Lighting } {
  const size = counted(members.length, rowNoun(document));
  return {
    text: `${name}: ${size}, scale ${distance(document, scale)}, weight ${short(weight)}`,
    lighting: {
      ...lightRows(document.points.count, members, label),
      models: [{ label, parameters }],
    },
  };
}

/** The trace holds no members for the many hypotheses that are pruned, so they are found again. */
export function inspectHypothesis(
  explanation: Explanation,
  name: string,
  hypothesis: TracedHypothesis,
): Inspection {
  const { document, result } = explanation;
  const residuals = residualsTo(
    hypothesis.model ?? result.model,
    hypothesis.parameters,
    document.points,
  );
  const reach = INLIER_SCALES * hypothesis.scale;
  const members = Int32Array.from(residuals.keys()).filter((row) => residuals[row] < reach);
  const { text, lighting } = inspectHyperedge(
    explanation,
    name,
    { ...hypothesis, members },
    KEPT_MARKER,
  );
  return { text, lighting: { ...lighting, samples: [hypothesis.sample] } };
}
