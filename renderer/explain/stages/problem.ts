/** The first slide: the data without labels, and what is sought. */
import { counted, plural, rowNoun } from "../../../core/counting.ts";
import type { ModelName } from "../../../core/geometry/model-name.ts";
import { structureLabels } from "../../../core/match-structures.ts";
import { sampleOfRows } from "../../../core/points.ts";
import { structureNoun } from "../../../core/project/palette.ts";
import { PLAIN, type Slide, type Subject } from "../stage.ts";

/** More would bury the photo. */
const VECTORS_SHOWN = 80;

const MODELS: Record<ModelName, { rule: string; sought: string }> = {
  line: { rule: "a_{k} x + b_{k} y + c_{k} ≈ 0", sought: "the lines" },
  circle: { rule: "‖ x − c_{k} ‖ ≈ r_{k}", sought: "the circles" },
  homography: { rule: "x′ ≈ H_{k} x", sought: "the planes, each with its homography H" },
  fundamental: {
    rule: "x′^{T} F_{k} x ≈ 0",
    sought: "the rigid motions, each with its fundamental matrix F",
  },
  motion: { rule: "x ≈ m_{k} + U_{k} z", sought: "the rigid motions, each an affine subspace" },
};

/** With `showsAnswer`, the rows have the reference labels, or else the editor's. */
export function problemSlide(subject: Subject, showsAnswer: boolean): Slide {
  const { document, known, palette } = subject;
  const { points, model } = document;
  const row = rowNoun(document);
  const vectors = points.dimension > 2 ? [...sampleOfRows(points.count, VECTORS_SHOWN)] : [];
  const moves = vectors.length > 0 ? ` Lines show where ${vectors.length} of them go.` : "";
  const labels = document.reference ? palette.numberedLike(document.reference, known) : known;
  const answer = `${counted(structureLabels(labels).length, structureNoun(model))} and ${counted(labels.filter((label) => label === 0).length, "outlier")}`;
  return {
    subject,
    heading: "The problem",
    summary: `${counted(points.count, row)}, ${showsAnswer ? `labelled as ${answer}` : "and no labels"}`,
    overview: { labels: showsAnswer ? labels : known.map(() => PLAIN), vectors },
    figures: [],
    formula: `${MODELS[model].rule} for each ${row} of structure k`,
    caption: [
      `Given: noisy ${plural(row)}, of which any may be an outlier.${moves}`,
      `Sought: ${MODELS[model].sought}, and the ${plural(row)} of each. Neither their number nor the noise is known.`,
      `A model needs its ${plural(row)}, and a ${row} needs its model. To each structure, all the others are outliers too.`,
    ],
  };
}
