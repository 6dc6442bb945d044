/** From labelled matches to the motion of each structure, and the normals of planes. */
import { median } from "../order-statistics.ts";
import { type PointSet, viewOf } from "../points.ts";
import { mayHaveMotion, statedCalibration, withoutFocal } from "./calibration.ts";
import { estimateFocal } from "./estimate-focal.ts";
import { CANDIDATE_ROWS, candidatePoses, refinePoses } from "./find-pose.ts";
import { deviationOf, type Estimate } from "./least-squares.ts";
import {
  isStationary,
  poolMatches,
  type StructureMatches,
  structureMatchesOf,
  subsample,
} from "./structure-matches.ts";
import { normalOf, rigidGroup } from "./planes.ts";
import {
  adjustedCameras,
  geometryOf,
  type Intrinsics,
  INTRINSICS_SIGMAS,
  NO_CORRECTION,
  priorDeviationOf,
  type PriorSigmas,
  type TwoViewGeometry,
} from "./refine-pose.ts";
import {
  DEGREES_PER_RADIAN,
  degreesApart,
  degreesBetween,
  NO_ROTATION,
  scaled,
  type Vector,
} from "./rotation.ts";
import type { Calibration, Motion, PlaneAngle, PoseSolution, Scene, SceneMotion } from "./scene.ts";
import { inverseDepth, rayPairs } from "./triangulate.ts";
import { cameraWords, objectWords } from "./wording.ts";

/**
 * A rigid body: structures that move together, with the poses that their matches allow. A
 * stationary one has none.
 */
interface Body {
  readonly members: readonly StructureMatches[];
  readonly poses: readonly Estimate<TwoViewGeometry>[];
}

/**
 * In half diagonals: a 150° field of view. A shorter focal length was probably given in
 * millimetres.
 */
const MIN_FOCAL = 0.27;
/** Intrinsics that the refinement moves more σ from their priors get a warning. */
const MAX_PRIOR_DEVIATION = 3.5;
/** Among several bodies, the widest is the background if its matches spread over this share of the half diagonal. */
const BACKGROUND_SPREAD = 0.4;

export function recoverMotion(scene: Scene): SceneMotion {
  if (!mayHaveMotion(scene)) return withoutFocal();
  const structures = structureMatchesOf(scene);
  const calibration = statedCalibration(scene) ?? estimateFocal(scene, structures);
  if (typeof calibration === "string") return withoutFocal(calibration);
  const { bodies, intrinsics, isInconsistent } = findBodies(scene, structures, calibration);
  const background = backgroundAmong(bodies, intrinsics);
  const motions = bodies
    .flatMap((body) => describeBody(scene, body, intrinsics, body === background))
    .sort((a, b) => a.label - b.label);
  return {
    calibration,
    adjusted: {
      cameras: adjustedCameras(intrinsics),
      distortion: intrinsics.correction.distortion,
    },
    motions,
    planeAngles: anglesBetween(motions),
    caveats: caveatsOn(calibration, isInconsistent),
  };
}

/**
 * The intrinsics are refined with the first moving body, which has the most matches, and fixed for
 * the rest.
 */
function findBodies(
  { model }: Scene,
  structures: readonly StructureMatches[],
  { cameras, uncertainty }: Calibration,
): { bodies: Body[]; intrinsics: Intrinsics; isInconsistent: boolean } {
  const stationary = structures.filter(isStationary);
  const bodies: Body[] = stationary.map((structure) => ({ members: [structure], poses: [] }));
  let remaining = structures.filter((structure) => !stationary.includes(structure));
  let intrinsics: Intrinsics = { cameras, correction: NO_CORRECTION };
  let sigmas: PriorSigmas = { ...INTRINSICS_SIGMAS, ...(uncertainty && { focal: uncertainty }) };
  let isInconsistent = false;
  while (remaining.length > 0) {
    const body =
      model === "homography"
        ? rigidGroup(remaining, intrinsics, sigmas)
        : objectBody(remaining[0], intrinsics, sigmas);
    if (bodies.length === stationary.length) {
      const freeNoise = Math.max(...body.members.map(({ fitted }) => fitted.scale));
      isInconsistent = priorDeviationOf(body.poses[0], sigmas, freeNoise) > MAX_PRIOR_DEVIATION;
      [intrinsics, sigmas] = [body.poses[0].state, {}];
    }
    bodies.push(body);
    remaining = remaining.filter((structure) => !body.members.includes(structure));
  }
  return { bodies, intrinsics, isInconsistent };
}

function objectBody(
  structure: StructureMatches,
  intrinsics: Intrinsics,
  sigmas: PriorSigmas,
): Body {
  const { matches, fitted } = structure;
  const candidates = candidatePoses(
    { matches, fundamental: fitted.parameters },
    intrinsics,
    sigmas,
  );
  return { members: [structure], poses: refinePoses(candidates, matches, sigmas) };
}

/** The background's motion is described as the camera's. */
function backgroundAmong(bodies: readonly Body[], { cameras }: Intrinsics): Body | undefined {
  if (bodies.length === 1) return bodies[0];
  const spreads = bodies.map(({ members }) => spreadOf(viewOf(poolMatches(members), 0)));
  const widest = Math.max(...spreads);
  return widest > BACKGROUND_SPREAD * cameras[0].radius
    ? bodies[spreads.indexOf(widest)]
    : undefined;
}

/** The 90th percentile of the distances from the median point. */
function spreadOf({ coordinates }: PointSet): number {
  const [xs, ys] = [0, 1].map((axis) => coordinates.filter((_, at) => at % 2 === axis));
  const [x, y] = [median(xs), median(ys)];
  const distances = xs.map((_, row) => Math.hypot(xs[row] - x, ys[row] - y));
  return distances.sort()[Math.floor(0.9 * distances.length)];
}

function describeBody(
  { model }: Scene,
  { members, poses }: Body,
  intrinsics: Intrinsics,
  isBackground: boolean,
): SceneMotion["motions"] {
  const geometries =
    poses.length > 0
      ? poses.map(({ state }) => state)
      : [geometryOf({ rotation: NO_ROTATION, direction: null }, intrinsics)];
  const sample = subsample(poolMatches(members), CANDIDATE_ROWS);
  const words = geometries.map((geometry) =>
    isBackground ? cameraWords(geometry) : objectWords(geometry, medianPointOf(geometry, sample)),
  );
  return members.map((structure) => {
    const [first, second] = geometries
      .slice(0, 2)
      .map((geometry, i): PoseSolution & { words: string } => ({
        rotation: geometry.rotation,
        direction: geometry.direction,
        ...(model === "homography" && { normal: normalOf(geometry, structure) }),
        words: words[i],
      }));
    const others = members.filter((other) => other !== structure).map(({ label }) => label);
    const motion: Motion = {
      ...first,
      degrees: degreesApart(first.rotation),
      uncertainty: poses.length > 0 ? uncertaintyOf(poses[0]) : 0,
      ...(second && { alternative: second }),
      ...(model === "homography" && { sharedWith: others.sort((a, b) => a - b) }),
    };
    return { label: structure.label, motion };
  });
}

function uncertaintyOf(pose: Estimate<TwoViewGeometry>): number {
  const radians = Math.max(
    deviationOf(pose, 0, 3),
    pose.state.direction ? deviationOf(pose, 3, 2) : 0,
  );
  return Math.min(180, DEGREES_PER_RADIAN * radians);
}

/** In baselines, or at depth 1 if there is none. */
function medianPointOf(geometry: TwoViewGeometry, matches: PointSet): Vector {
  const pairs = rayPairs(matches, adjustedCameras(geometry), geometry.correction.distortion);
  const [x, y] = [0, 1].map((axis) => median(pairs.map(([ray]) => ray[axis])));
  return scaled(
    [x, y, 1],
    1 / (median(pairs.map((pair) => inverseDepth(geometry, pair) ?? 0)) || 1),
  );
}

function anglesBetween(motions: SceneMotion["motions"]): PlaneAngle[] {
  const unambiguous = motions.flatMap(({ label, motion: { normal, alternative } }) =>
    normal && !alternative ? [{ label, normal }] : [],
  );
  return unambiguous.flatMap((first, i) =>
    unambiguous.slice(i + 1).map((second) => ({
      labels: [first.label, second.label] as const,
      degrees: degreesBetween(first.normal, second.normal),
    })),
  );
}

function caveatsOn({ cameras, centreSource }: Calibration, isInconsistent: boolean): string[] {
  const caveats = [];
  if (cameras.some(({ focal, radius }) => focal < MIN_FOCAL * radius)) {
    caveats.push("The focal length is very short. It counts in pixels, not in millimetres.");
  } else if (isInconsistent) {
    caveats.push(
      "The matches are inconsistent with this focal length, so the motion may be wrong. " +
        "A cropped photo or many wrong matches can also cause this.",
    );
  }
  if (centreSource === "matches") {
    caveats.push(
      "Without the photos, the centre of the matches' bounding box is used as the principal point.",
    );
  }
  return caveats;
}
