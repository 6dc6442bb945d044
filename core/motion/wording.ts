/** Poses, normals and focal lengths in plain words, for the window and the terminal alike. */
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
} from "./rotation.ts";
import type { Calibration, Motion, Reading } from "./scene.ts";

/** A part of a turn or of a move is mentioned if it is at least this share of the largest. */
const WORTH_MENTIONING = { turn: 0.2, move: 0.35 };
/** Degrees. A smaller turn counts as none. */
const LEAST_TURN = 0.05;

/** What the camera did, if the structure stood still: "The camera turned 21° left, moved right." */
export function cameraWords({ rotation, direction }: Reading): string {
  // The rows of R are the second camera's axes, in the first one's frame.
  const turn = turnWords(
    rotation[6],
    rotation[7],
    rotation[8],
    Math.atan2(rotation[1], rotation[4]),
  );
  if (direction) {
    const move = moveWords(scaled(times(transpose(rotation), direction), -1), ["back", "forward"]);
    return `The camera ${turn ? `turned ${turn}` : "did not turn"}, moved ${move}.`;
  }
  return turn
    ? `The camera turned ${turn}. There is no direction of travel: it only turned, or this is too far away to show one.`
    : "The camera did not move against it.";
}

/**
 * What the structure did, as the camera sees it. Its near side turns left or right.
 *
 * @param middle Where it lies in the first camera's frame, in baselines if it has a direction.
 */
export function objectWords({ rotation, direction }: Reading, middle: Vector): string {
  const moved = plus(times(rotation, middle), direction ?? [0, 0, 0]);
  const move = moveWords(plus(moved, middle, -1), ["nearer", "away"]);
  if (!direction) {
    if (degreesApart(rotation) < LEAST_TURN) return "It did not move against the camera.";
    const across = `${angleWords(degreesBetween(moved, middle))} ${move}`;
    return `It moved ${across} in the view, with too little parallax to give a direction of travel.`;
  }
  const turn = turnWords(
    -rotation[2],
    -rotation[5],
    rotation[8],
    Math.atan2(rotation[3], rotation[4]),
  );
  return `Seen from the camera, it ${turn ? `turned ${turn}` : "did not turn"}, moved ${move}.`;
}

/** From where a pointer that was straight ahead now points, and a roll about it in radians. */
function turnWords(x: number, y: number, z: number, roll: number): string {
  const turns = [Math.atan2(x, z), Math.atan2(y, Math.hypot(x, z)), roll].map(
    (it) => it * DEGREES_PER_RADIAN,
  );
  const names = [
    ["left", "right"],
    ["up", "down"],
    ["anticlockwise", "clockwise"],
  ];
  const parts = mentioned(turns, WORTH_MENTIONING.turn).filter(
    (axis) => Math.abs(turns[axis]) >= LEAST_TURN,
  );
  return listed(
    parts.map(
      (axis) => `${angleWords(Math.abs(turns[axis]))} ${names[axis][Number(turns[axis] > 0)]}`,
    ),
  );
}

function moveWords(move: Vector, depthNames: [string, string]): string {
  const names = [["left", "right"], ["up", "down"], depthNames];
  return listed(
    mentioned(unit(move), WORTH_MENTIONING.move).map((axis) => names[axis][Number(move[axis] > 0)]),
  );
}

/** The axes that matter, the largest first. */
function mentioned(values: readonly number[], share: number): number[] {
  const sizes = values.map(Math.abs);
  return [0, 1, 2]
    .filter((axis) => sizes[axis] >= share * Math.max(...sizes))
    .sort((a, b) => sizes[b] - sizes[a]);
}

function listed(parts: string[]): string {
  return parts.length < 3 ? parts.join(" and ") : `${parts[0]}, ${parts[1]} and ${parts[2]}`;
}

function angleWords(degrees: number): string {
  return `${degrees.toFixed(degrees < 9.95 ? 1 : 0)}°`;
}

/** Such as "1380 px, from EXIF". */
export function focalWords({ cameras, source, uncertainty = 0 }: Calibration): string {
  const lengths = [
    ...new Set(cameras.map(({ focal }) => Number(focal.toPrecision(focal < 1000 ? 3 : 4)))),
  ];
  const origin = {
    given: "as given",
    exif: "from EXIF",
    estimated: `an estimate from the matches (± ${Math.ceil(100 * uncertainty)}%)`,
  };
  return `${lengths.join(" and ")} px, ${origin[source]}`;
}

/** Degrees. A pose that is less sure is called rough. */
const ROUGH = 3;

/** Why the motion may not be the true one, as sentences. */
export function doubtWords({ uncertainty, alternative }: Motion): string[] {
  return [
    ...(uncertainty > ROUGH
      ? [`This is rough: its matches fix it only to ± ${angleWords(uncertainty)}.`]
      : []),
    ...(alternative ? ["Its matches are too flat to tell this from a second reading."] : []),
  ];
}

export function vectorWords(vector: Vector): string {
  return vector.map((value) => value.toFixed(3).replace(/^-(?=0\.0+$)/, "")).join(", ");
}
