/** Poses, normals and focal lengths as sentences, for the window and the terminal. */
import { transpose } from "../geometry/matrix3.ts";
import {
  DEGREES_PER_RADIAN,
  degreesApart,
  degreesBetween,
  plus,
  scaled,
  times,
  unit,
  type Vector,
} from "../geometry/rotation.ts";
import type { Calibration, Motion, PoseSolution } from "./scene.ts";

/**
 * A component of a rotation or translation is mentioned if it is at least this share of the
 * largest.
 */
const WORTH_MENTIONING = { rotation: 0.2, translation: 0.35 };
/** Degrees. A smaller rotation counts as none. */
const MIN_ROTATION = 0.05;

/**
 * The camera's motion, if the structure is stationary: "The camera rotated 21° left, moved right."
 */
export function cameraWords({ rotation, direction }: PoseSolution): string {
  // The rows of R are the second camera's axes, in the first one's frame.
  const angles = rotationWords(
    rotation[6],
    rotation[7],
    rotation[8],
    Math.atan2(rotation[1], rotation[4]),
  );
  if (direction) {
    const translation = translationWords(scaled(times(transpose(rotation), direction), -1), [
      "back",
      "forward",
    ]);
    return `The camera ${angles ? `rotated ${angles}` : "did not rotate"}, moved ${translation}.`;
  }
  return angles
    ? `The camera rotated ${angles}. No translation is measurable: it only rotated, or this structure is too far away.`
    : "The camera did not move relative to it.";
}

/**
 * The structure's motion relative to the camera. Left and right refer to its near side.
 *
 * @param centre Its position in the first camera's frame, in baselines if it has a direction.
 */
export function objectWords({ rotation, direction }: PoseSolution, centre: Vector): string {
  const moved = plus(times(rotation, centre), direction ?? [0, 0, 0]);
  const translation = translationWords(plus(moved, centre, -1), ["nearer", "away"]);
  if (!direction) {
    if (degreesApart(rotation) < MIN_ROTATION) return "It did not move relative to the camera.";
    const across = `${angleWords(degreesBetween(moved, centre))} ${translation}`;
    return `It moved ${across} in the view, with too little parallax to give a direction of translation.`;
  }
  const angles = rotationWords(
    -rotation[2],
    -rotation[5],
    rotation[8],
    Math.atan2(rotation[3], rotation[4]),
  );
  return `Seen from the camera, it ${angles ? `rotated ${angles}` : "did not rotate"}, moved ${translation}.`;
}

/** Yaw and pitch from (x, y, z), the image of the forward axis, and a roll in radians. */
function rotationWords(x: number, y: number, z: number, roll: number): string {
  const degrees = [Math.atan2(x, z), Math.atan2(y, Math.hypot(x, z)), roll].map(
    (it) => it * DEGREES_PER_RADIAN,
  );
  const names = [
    ["left", "right"],
    ["up", "down"],
    ["anticlockwise", "clockwise"],
  ];
  const components = mentioned(degrees, WORTH_MENTIONING.rotation).filter(
    (axis) => Math.abs(degrees[axis]) >= MIN_ROTATION,
  );
  return listed(
    components.map(
      (axis) => `${angleWords(Math.abs(degrees[axis]))} ${names[axis][Number(degrees[axis] > 0)]}`,
    ),
  );
}

function translationWords(translation: Vector, depthNames: [string, string]): string {
  const names = [["left", "right"], ["up", "down"], depthNames];
  return listed(
    mentioned(unit(translation), WORTH_MENTIONING.translation).map(
      (axis) => names[axis][Number(translation[axis] > 0)],
    ),
  );
}

/** The axes that matter, the largest first. */
function mentioned(values: readonly number[], share: number): number[] {
  const sizes = values.map(Math.abs);
  return [0, 1, 2]
    .filter((axis) => sizes[axis] >= share * Math.max(...sizes))
    .sort((a, b) => sizes[b] - sizes[a]);
}

function listed(components: string[]): string {
  return components.length < 3
    ? components.join(" and ")
    : `${components[0]}, ${components[1]} and ${components[2]}`;
}

function angleWords(degrees: number): string {
  return `${degrees.toFixed(degrees < 9.95 ? 1 : 0)}°`;
}

/** Such as "1380 px, from EXIF". */
export function focalWords(calibration: Calibration): string {
  const { source, uncertainty = 0 } = calibration;
  const origin = {
    given: "as given",
    exif: "from EXIF",
    estimated: `an estimate from the matches (± ${Math.ceil(100 * uncertainty)}%)`,
  };
  return `${focalLengthWords(calibration)}, ${origin[source]}`;
}

/** Such as "1380 px", or "1380 and 1650 px". */
export function focalLengthWords({ cameras }: Calibration): string {
  const lengths = cameras.map(({ focal }) => Number(focal.toPrecision(focal < 1000 ? 3 : 4)));
  return `${[...new Set(lengths)].join(" and ")} px`;
}

/** Degrees. A pose with a larger uncertainty is called rough. */
const ROUGH_UNCERTAINTY = 5;

/** Why the motion may not be the true one, as sentences. */
export function motionCaveats({ uncertainty, alternative }: Motion): string[] {
  if (alternative) return ["The points are coplanar, so two poses fit equally well."];
  return uncertainty > ROUGH_UNCERTAINTY
    ? [`This is rough: its matches fix it only to ± ${angleWords(uncertainty)}.`]
    : [];
}

export function vectorWords(vector: Vector): string {
  return vector.map((value) => value.toFixed(3).replace(/^-(?=0\.0+$)/, "")).join(", ");
}
