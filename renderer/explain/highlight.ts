/** Highlights rows on the photos, and describes the hypothesis or hyperedge under the pointer. */
import { structureLabels } from "../../core/match-structures.ts";
import { compareLabels } from "../../core/project/compare-labels.ts";
import { counted, rowNoun } from "../../core/counting.ts";
import { residualsTo } from "../../core/geometry/fit-model.ts";
import { INLIER_SCALES } from "../../core/hf/paper/ikose.ts";
import type { TracedHyperedge, TracedHypothesis } from "../../core/hf/trace.ts";
import type { PointSet } from "../../core/points.ts";
import { defaultColour, OUTLIER_COLOUR } from "../../core/project/palette.ts";
import type { Scene } from "../stage/scene.ts";
import { FADED, type Look } from "../stage/sprites.ts";
import { distance } from "../wording.ts";
import { short } from "./axis.ts";
import { DIMMED, type Explanation, type Highlight, type Inspection, PLAIN } from "./stage.ts";

/** The colours of what a stage keeps and drops. Both are legible on light and dark backgrounds. */
export const KEPT_COLOUR = "#3b82e8";
export const DROPPED_COLOUR = "#8b909b";

/** The label whose marker is blue too, for rows in kept hyperedges before the partition. */
export const KEPT_MARKER = 2;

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

/** The trace omits the inliers of the many pruned hypotheses, so they are computed again. */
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
  const threshold = INLIER_SCALES * hypothesis.scale;
  const members = Int32Array.from(residuals.keys()).filter((row) => residuals[row] < threshold);
  const { text, highlight } = inspectHyperedge(
    explanation,
    name,
    { ...hypothesis, members },
    KEPT_MARKER,
  );
  return { text, highlight: { ...highlight, samples: [hypothesis.sample] } };
}

/** The label whose marker is a plain disc. */
const DISC = 1;

/** The markers of a highlight. Structures are drawn over outliers, and dimmed rows under both. */
export function highlightScene(points: PointSet, { labels }: Highlight): Scene {
  const highest = labels.reduce((a, b) => Math.max(a, b), 0);
  const looks = Array.from({ length: highest - DIMMED + 1 }, (_, i) => lookOf(i + DIMMED));
  const order = Int32Array.from(labels.keys()).sort(
    (a, b) => Math.sign(labels[b]) - Math.sign(labels[a]),
  );
  return { points, order, looks, lookOfRow: labels.map((label) => label - DIMMED) };
}

function lookOf(label: number): Look {
  if (label > PLAIN) return { label, colour: defaultColour(label), flags: 0 };
  return { label: DISC, colour: OUTLIER_COLOUR, flags: label === DIMMED ? FADED : 0 };
}

/**
 * A surviving structure gets its final label, and so its final colour. The others take the labels
 * after those.
 */
export function numberedLike(labels: Int32Array, final: Int32Array): Int32Array {
  const { pairing } = compareLabels(labels, final);
  let last = structureLabels(final).at(-1) ?? 0;
  for (const label of structureLabels(labels)) if (!pairing.has(label)) pairing.set(label, ++last);
  return labels.map((label) => pairing.get(label) ?? 0);
}
