/** From labelled matches to the motion of each structure, and the normals of planes. */
import { median } from "../order-statistics.ts";
import { type PointSet, viewOf } from "../points.ts";
import { mayHaveMotion, statedCalibration, withoutFocal } from "./calibration.ts";
import { estimateFocal } from "./estimate-focal.ts";
import { refinePoses, trialPoses } from "./find-pose.ts";
import { deviationOf, type Solution } from "./least-squares.ts";
import { type Part, partsOf, pooled, standsStill, thinned } from "./parts.ts";
import { normalOf, rigidGroup } from "./planes.ts";
import {
  adjustedCameras,
  AS_STATED,
  type Lens,
  LENS_SLACK,
  type Rig,
  rigOf,
  type Slack,
  strainOf,
} from "./rig.ts";
import {
  DEGREES_PER_RADIAN,
  degreesApart,
  degreesBetween,
  NO_ROTATION,
  scaled,
  type Vector,
} from "./rotation.ts";
import type { Calibration, Motion, PlaneAngle, Reading, Scene, SceneMotion } from "./scene.ts";
import { inverseDepth, rayPairs } from "./triangulate.ts";
import { TRIAL_ROWS } from "./tuning.ts";
import { cameraWords, objectWords } from "./wording.ts";

/** Structures that move as one, with the poses that their matches leave open. None if they stand still. */
interface Body {
  readonly members: readonly Part[];
  readonly poses: readonly Solution<Rig>[];
}

/** In half diagonals: a view of 150°. A shorter focal length was most likely meant in millimetres. */
const SHORTEST_FOCAL = 0.27;
/** Deviations. Cameras that the matches must bend by more get a warning. */
const MOST_STRAIN = 3.5;
/** Among several bodies, the widest is the background if its matches spread over this share of the half diagonal. */
const BACKGROUND_SPREAD = 0.4;

export function recoverMotion(scene: Scene): SceneMotion {
  if (!mayHaveMotion(scene)) return withoutFocal();
  const parts = partsOf(scene);
  const calibration = statedCalibration(scene) ?? estimateFocal(scene, parts);
  if (typeof calibration === "string") return withoutFocal(calibration);
  const { bodies, lens, isUnsuited } = findBodies(scene, parts, calibration);
  const background = backgroundAmong(bodies, lens);
  const motions = bodies
    .flatMap((body) => describeBody(scene, body, lens, body === background))
    .sort((a, b) => a.label - b.label);
  return {
    calibration,
    adjusted: { cameras: adjustedCameras(lens), distortion: lens.optics.distortion },
    motions,
    planeAngles: anglesBetween(motions),
    caveats: caveatsOn(calibration, isUnsuited),
  };
}

/** The first body that moves, which has the most matches, adjusts the lens for all the others. */
function findBodies(
  { model }: Scene,
  parts: readonly Part[],
  { cameras, uncertainty }: Calibration,
): { bodies: Body[]; lens: Lens; isUnsuited: boolean } {
  const still = parts.filter(standsStill);
  const bodies: Body[] = still.map((part) => ({ members: [part], poses: [] }));
  let left = parts.filter((part) => !still.includes(part));
  let lens: Lens = { cameras, optics: AS_STATED };
  let slack: Slack = { ...LENS_SLACK, ...(uncertainty && { focal: uncertainty }) };
  let isUnsuited = false;
  while (left.length > 0) {
    const body =
      model === "homography" ? rigidGroup(left, lens, slack) : objectBody(left[0], lens, slack);
    if (bodies.length === still.length) {
      const freeNoise = Math.max(...body.members.map(({ fitted }) => fitted.scale));
      isUnsuited = strainOf(body.poses[0], slack, freeNoise) > MOST_STRAIN;
      [lens, slack] = [body.poses[0].state, {}];
    }
    bodies.push(body);
    left = left.filter((part) => !body.members.includes(part));
  }
  return { bodies, lens, isUnsuited };
}

function objectBody(part: Part, lens: Lens, slack: Slack): Body {
  const { matches, fitted } = part;
  const trials = trialPoses({ matches, fundamental: fitted.parameters }, lens, slack);
  return { members: [part], poses: refinePoses(trials, matches, slack) };
}

/** The body of which it is natural to say what the camera did, and not what it did itself. */
function backgroundAmong(bodies: readonly Body[], { cameras }: Lens): Body | undefined {
  if (bodies.length === 1) return bodies[0];
  const spreads = bodies.map(({ members }) => spreadOf(viewOf(pooled(members), 0)));
  const widest = Math.max(...spreads);
  return widest > BACKGROUND_SPREAD * cameras[0].radius
    ? bodies[spreads.indexOf(widest)]
    : undefined;
}

/** The distance from the middle within which nine tenths of the places lie. */
function spreadOf({ coordinates }: PointSet): number {
  const [xs, ys] = [0, 1].map((axis) => coordinates.filter((_, at) => at % 2 === axis));
  const [x, y] = [median(xs), median(ys)];
  const distances = xs.map((_, row) => Math.hypot(xs[row] - x, ys[row] - y));
  return distances.sort()[Math.floor(0.9 * distances.length)];
}

function describeBody(
  { model }: Scene,
  { members, poses }: Body,
  lens: Lens,
  isBackground: boolean,
): SceneMotion["motions"] {
  const rigs =
    poses.length > 0
      ? poses.map(({ state }) => state)
      : [rigOf({ rotation: NO_ROTATION, direction: null }, lens)];
  const sample = thinned(pooled(members), TRIAL_ROWS);
  const words = rigs.map((rig) =>
    isBackground ? cameraWords(rig) : objectWords(rig, middleOf(rig, sample)),
  );
  return members.map((part) => {
    const [first, second] = rigs.slice(0, 2).map((rig, i): Reading & { words: string } => ({
      rotation: rig.rotation,
      direction: rig.direction,
      ...(model === "homography" && { normal: normalOf(rig, part) }),
      words: words[i],
    }));
    const others = members.filter((other) => other !== part).map(({ label }) => label);
    const motion: Motion = {
      ...first,
      degrees: degreesApart(first.rotation),
      uncertainty: poses.length > 0 ? uncertaintyOf(poses[0]) : 0,
      ...(second && { alternative: second }),
      ...(model === "homography" && { sharedWith: others.sort((a, b) => a - b) }),
    };
    return { label: part.label, motion };
  });
}

function uncertaintyOf(pose: Solution<Rig>): number {
  const radians = Math.max(
    deviationOf(pose, 0, 3),
    pose.state.direction ? deviationOf(pose, 3, 2) : 0,
  );
  return Math.min(180, DEGREES_PER_RADIAN * radians);
}

/** In baselines, or at depth 1 if there is none. */
function middleOf(rig: Rig, matches: PointSet): Vector {
  const pairs = rayPairs(matches, adjustedCameras(rig), rig.optics.distortion);
  const [x, y] = [0, 1].map((axis) => median(pairs.map(([ray]) => ray[axis])));
  return scaled([x, y, 1], 1 / (median(pairs.map((pair) => inverseDepth(rig, pair) ?? 0)) || 1));
}

function anglesBetween(motions: SceneMotion["motions"]): PlaneAngle[] {
  const settled = motions.flatMap(({ label, motion: { normal, alternative } }) =>
    normal && !alternative ? [{ label, normal }] : [],
  );
  return settled.flatMap((first, i) =>
    settled.slice(i + 1).map((second) => ({
      labels: [first.label, second.label] as const,
      degrees: degreesBetween(first.normal, second.normal),
    })),
  );
}

function caveatsOn({ cameras, centreSource }: Calibration, isUnsuited: boolean): string[] {
  const caveats = [];
  if (cameras.some(({ focal, radius }) => focal < SHORTEST_FOCAL * radius)) {
    caveats.push("The focal length is very short. It counts in pixels, not in millimetres.");
  } else if (isUnsuited) {
    caveats.push(
      "The matches do not suit this focal length, so the motion may be wrong. " +
        "A cropped photo or many wrong matches can also cause this.",
    );
  }
  if (centreSource === "matches") {
    caveats.push(
      "Without the photos, the middle of the matches stands in for the principal point.",
    );
  }
  return caveats;
}
