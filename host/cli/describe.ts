/** A fit and its motion as lines for a terminal. */
import { counted, rowNoun, whole } from "../../core/counting.ts";
import { withBackground } from "../../core/motion/background.ts";
import type { Motion, PoseSolution, SceneMotion } from "../../core/motion/scene.ts";
import { motionCaveats, focalWords, vectorWords } from "../../core/motion/wording.ts";
import { OFF_PLANE, OUTLIER, type PairDocument, shownLabels } from "../../core/project/document.ts";
import { motionWords } from "../../core/project/model-wording.ts";
import { nameOf, structureNoun } from "../../core/project/palette.ts";
import { labelSizes } from "../../core/project/rows.ts";
import { runNotes } from "../../core/pipeline/caveats.ts";
import type { RunInfo } from "../../core/pipeline/pipeline.ts";

/** The angles between more planes than the first few would fill the screen. `--json` has them all. */
const MAX_ANGLES = 10;

export function matchLines(
  { points }: PairDocument,
  { tilted }: Pick<RunInfo, "tilted">,
): string[] {
  return [counted(points.count, "match"), ...runNotes({ tilted })];
}

export function fitLines(
  document: PairDocument,
  { tilted, foundMore }: RunInfo,
  motion: SceneMotion | null,
): string[] {
  return [
    headline(document),
    ...choiceLines(document),
    ...structureTable(document),
    ...(motion ? motionLines(motion, document.focal !== null) : []),
    ...runNotes({ tilted, foundMore }),
  ];
}

function sizeOf({ labels }: PairDocument, label: number): number {
  return labels.reduce((size, one) => size + Number(one === label), 0);
}

/** Such as "237 matches: 2 planes, 12 off-plane, 77 outliers". */
export function headline(document: PairDocument): string {
  const { points, model, structures } = document;
  const found = counted(structures.length, structureNoun(model));
  const sizes = labelSizes(shownLabels(document));
  const parts = [
    found,
    ...(sizes.has(OFF_PLANE) ? [`${whole(sizes.get(OFF_PLANE) ?? 0)} off-plane`] : []),
    counted(sizes.get(OUTLIER) ?? 0, "outlier"),
  ];
  return `${counted(points.count, rowNoun(document))}: ${parts.join(", ")}`;
}

/** Why this model, if Pairfit chose it. */
export function choiceLines({ autoModel }: PairDocument): string[] {
  return autoModel?.reason ? [autoModel.reason] : [];
}

function structureTable(document: PairDocument): string[] {
  const line = (cells: string[], words?: string): string =>
    cells.map((cell) => ` ${cell.padStart(7)}`).join("") + (words ? `  ${words}` : "");
  const lines = withBackground(document).structures.map((structure) => {
    const { label, name, fitted, background } = structure;
    const title = name ? JSON.stringify(name) : background && nameOf(document.model, structure);
    return line(
      [String(label), String(sizeOf(document, label)), fitted?.scale.toPrecision(2) ?? ""],
      [motionWords(structure), title].filter(Boolean).join("  "),
    );
  });
  if (lines.length === 0) return [];
  return [
    line(["label", "size", "scale"], document.model === "fundamental" ? "motion" : ""),
    ...lines,
  ];
}

function motionLines(found: SceneMotion, isFocalGiven: boolean): string[] {
  const { calibration, motions, withheld, planeAngles, missing } = found;
  if (!calibration)
    return [`${missing}${isFocalGiven ? "" : " For the camera's motion, give --focal."}`];
  const angles = planeAngles
    .toSorted((a, b) => a.labels[1] - b.labels[1])
    .slice(0, MAX_ANGLES)
    .map(({ labels, degrees }) => `${labels.join(" and ")}: ${degrees.toFixed(1)}°`);
  const more = planeAngles.length > MAX_ANGLES ? "; --json has the rest" : "";
  return [
    `Focal length: ${focalWords(calibration)}`,
    ...[
      ...motions.map(({ label, motion }) => ({ labels: [label], lines: linesOf(label, motion) })),
      ...[...new Set(withheld.map(({ reason }) => reason))].map((reason) => ({
        labels: withheld.filter((it) => it.reason === reason).map(({ label }) => label),
        lines: [`No motion. ${reason}`],
      })),
    ]
      .sort((a, b) => a.labels[0] - b.labels[0])
      .flatMap(({ labels, lines }) =>
        lines.map((line, i) => ` ${(i === 0 ? labels.join() : "").padStart(7)}  ${line}`),
      ),
    ...(angles.length > 0 ? [`Angles between planes ${angles.join("; ")}${more}`] : []),
  ];
}

function linesOf(label: number, motion: Motion): string[] {
  const { words, degrees, alternative, sharedWith = [] } = motion;
  if (sharedWith[0] < label) {
    const other = alternative?.normal
      ? [`Or, in the other solution: ${normalFigure(alternative)}`]
      : [];
    return [[`Moves with ${sharedWith[0]}`, ...normalFigure(motion)].join("; "), ...other];
  }
  return [
    words,
    [`rotation ${degrees.toFixed(2)}°`, ...figuresOf(motion)].join("; "),
    ...motionCaveats(motion),
    ...(alternative ? [`Or: ${alternative.words}`, figuresOf(alternative).join("; ")] : []),
  ];
}

function figuresOf(solution: PoseSolution): string[] {
  return [
    ...(solution.direction ? [`t (${vectorWords(solution.direction)})`] : []),
    ...normalFigure(solution),
  ];
}

function normalFigure({ normal }: PoseSolution): string[] {
  if (normal === undefined) return [];
  return [normal ? `normal (${vectorWords(normal)})` : "normal not determined"];
}
