import type { Motion, PoseSolution, SceneMotion } from "../../../core/motion/scene.ts";
import { motionCaveats, focalWords, vectorWords } from "../../../core/motion/wording.ts";

/** The angles between more planes than the first few would fill the screen. `--json` has them all. */
const MOST_ANGLES = 10;

export function motionLines(found: SceneMotion): string[] {
  const { calibration, motions, planeAngles, missing } = found;
  if (!calibration) return [`${missing} For the camera's motion, give --focal.`];
  const angles = planeAngles
    .toSorted((a, b) => a.labels[1] - b.labels[1])
    .slice(0, MOST_ANGLES)
    .map(({ labels, degrees }) => `${labels.join(" and ")}: ${degrees.toFixed(1)}°`);
  const more = planeAngles.length > MOST_ANGLES ? "; --json has the rest" : "";
  return [
    `Focal length: ${focalWords(calibration)}`,
    ...motions.flatMap(({ label, motion }) =>
      linesOf(label, motion).map(
        (line, i) => ` ${String(i === 0 ? label : "").padStart(7)}  ${line}`,
      ),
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
