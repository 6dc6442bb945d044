/** From labelled matches to the motion of each structure, and the normals of planes. */
import { median } from "../order-statistics.ts";
import { fundamental } from "../geometry/fundamental.ts";
import { fitRobustly } from "../geometry/robust-fit.ts";
import type { PointSet } from "../points.ts";
import { NOT_RIGID } from "../project/model-wording.ts";
import { backgroundAmong, referenceObject } from "./background.ts";
import { mayHaveMotion, withoutCamera } from "./calibration.ts";
import { checkCamera, type CheckedCamera } from "./check-camera.ts";
import { areTied, CANDIDATE_ROWS, candidatePoses, posesApart, refinePoses } from "./find-pose.ts";
import { type Intrinsics, intrinsicsOf } from "./intrinsics.ts";
import {
  isStationary,
  poolMatches,
  type StructureMatches,
  structureMatchesOf,
  subsample,
} from "./structure-matches.ts";
import { normalOf, rigidGroup } from "./planes.ts";
import {
  focalDeviation,
  geometryOf,
  NINE_IN_TEN,
  type PoseEstimate,
  poseUncertainty,
  type TwoViewGeometry,
} from "./refine-pose.ts";
import {
  degreesApart,
  degreesBetween,
  NO_ROTATION,
  scaled,
  type Vector,
} from "../geometry/rotation.ts";
import {
  FINAL_ROWS,
  type Motion,
  type PlaneAngle,
  type PoseSolution,
  type Scene,
  type SceneMotion,
} from "./scene.ts";
import { inverseDepth, rayPairs } from "./triangulate.ts";
import { cameraWords, objectWords } from "./wording.ts";

/**
 * A rigid body: structures that move together, with the poses that their matches allow. A
 * stationary one has none.
 */
interface Body {
  readonly members: readonly StructureMatches[];
  readonly poses: readonly PoseEstimate[];
}

/** Degrees. A pose with a larger uncertainty is withheld. */
const MAX_UNCERTAINTY = 30;
/** The camera is checked again if the planes that are rigid together hold less of the matches. */
const RIGID_SHARE = 0.9;

const REASONS = {
  few: "Its matches are too few, or too nearly collinear, to determine a pose.",
  flat: "Its matches show no parallax, so they determine neither F nor a pose. If it is flat, fit planes.",
  camera:
    "Cameras that give very different poses fit the matches equally well. Check the focal length.",
  uncertain: `Its matches do not determine a pose to within ${MAX_UNCERTAINTY}°.`,
};
const NO_CENTRE =
  "Without the photos, the centre of the matches' bounding box is used as the principal point.";

export function recoverMotion(scene: Scene): SceneMotion {
  if (!mayHaveMotion(scene)) return withoutCamera();
  const structures = structureMatchesOf(scene);
  const stillScene = referenceObject(scene);
  // A small object fits a homography whatever its shape, and the decomposition of that is arbitrary.
  const flat = structures.filter(
    (it) =>
      scene.model === "fundamental" &&
      it.fitted.degeneracy &&
      it.label !== stillScene &&
      !isStationary(it),
  );
  const moving = structures.filter((it) => !isStationary(it) && !flat.includes(it));
  const found =
    scene.model === "homography"
      ? calibrateOnPlanes(scene, moving)
      : calibrateOnObject(scene, moving.find(({ label }) => label === stillScene) ?? moving.at(0));
  if (typeof found === "string") {
    const withheld = scene.structures.map((it) => withheldFrom(it, found));
    return { ...withoutCamera(found), background: stillScene ?? null, withheld };
  }

  const { calibration, intrinsics, disagreement } = found.camera;
  const adjusted = (found.body?.poses[0].state.intrinsics ?? intrinsics).cameras;
  const fixed = intrinsicsOf(adjusted);
  const bodies: Body[] = structures
    .filter(isStationary)
    .map((it) => ({ members: [it], poses: [] }));
  for (let body = found.body, remaining = moving; body;) {
    bodies.push(body);
    const { members } = body;
    remaining = remaining.filter((structure) => !members.includes(structure));
    body = remaining.length > 0 ? firstBody(scene, remaining, fixed) : null;
  }
  const background =
    scene.model === "homography" ? backgroundAmong(scene, bodies.map(labelsOf))?.[0] : stillScene;

  const focalError = found.body ? focalDeviation(found.body.poses[0]) : 0;
  const reasons = new Map(flat.map(({ label }) => [label, REASONS.flat]));
  const motions = bodies
    .flatMap((body) => {
      // The other bodies take the camera as fixed. Their rotations scale with its focal length.
      const byFocal =
        body === found.body
          ? 0
          : focalError * degreesApart(body.poses.at(0)?.state.rotation ?? NO_ROTATION);
      const uncertainty = uncertaintyOf(body, Math.hypot(disagreement, byFocal));
      if (uncertainty <= MAX_UNCERTAINTY) {
        return describeBody(scene, body, fixed, labelsOf(body)[0] === background, uncertainty);
      }
      const reason =
        NINE_IN_TEN * disagreement > MAX_UNCERTAINTY ? REASONS.camera : REASONS.uncertain;
      for (const label of labelsOf(body)) reasons.set(label, reason);
      return [];
    })
    .sort((a, b) => a.label - b.label);
  return {
    calibration,
    adjusted,
    background: background ?? null,
    motions,
    withheld: scene.structures
      .filter(({ label }) => !motions.some((it) => it.label === label))
      .map((it) => withheldFrom(it, reasons.get(it.label) ?? REASONS.few)),
    planeAngles: anglesBetween(motions),
    caveats: [
      ...(calibration.correction ? [calibration.correction] : []),
      ...(calibration.centreSource === "matches" ? [NO_CENTRE] : []),
    ],
  };
}

function withheldFrom(
  { label, rigid }: Scene["structures"][number],
  reason: string,
): SceneMotion["withheld"][number] {
  return { label, reason: rigid === false ? NOT_RIGID : reason };
}

/** The camera, and the body on which it was checked and refined. A string says why there is none. */
type Calibrated = { readonly camera: CheckedCamera; readonly body: Body | null } | string;

function calibrateOnObject(scene: Scene, object?: StructureMatches): Calibrated {
  const camera = checkCamera(
    scene,
    object ? { matches: object.matches, fundamental: object.fitted.parameters } : null,
  );
  if (typeof camera === "string") return camera;
  return (
    camera.refusal ?? {
      camera,
      body: object ? firstBody(scene, [object], camera.intrinsics) : null,
    }
  );
}

/** Which planes are rigid together depends on the camera, so it is first checked on all of them. */
function calibrateOnPlanes(scene: Scene, planes: readonly StructureMatches[]): Calibrated {
  if (planes.length === 0) return calibrateOnObject(scene);
  const matches = poolMatches(planes);
  const joint =
    planes.length > 1 ? fitRobustly(fundamental, subsample(matches, CANDIDATE_ROWS)) : null;
  const homographies = [planes[0].fitted.parameters];
  const camera = checkCamera(scene, { matches, fundamental: joint?.parameters, homographies });
  if (typeof camera === "string") return camera;
  const body = rigidGroup(planes, camera.intrinsics);
  if (poolMatches(body.members).count < RIGID_SHARE * matches.count)
    return calibrateOnPlanes(scene, body.members);
  return camera.refusal ?? { camera, body };
}

/** The first object, or the largest rigid group of planes. */
function firstBody(
  { model }: Scene,
  structures: readonly StructureMatches[],
  intrinsics: Intrinsics,
): Body {
  if (model === "homography") return rigidGroup(structures, intrinsics);
  const [{ matches, fitted }] = structures;
  const candidates = candidatePoses({ matches, fundamental: fitted.parameters }, intrinsics);
  return { members: structures.slice(0, 1), poses: refinePoses(candidates, matches) };
}

function labelsOf({ members }: Body): number[] {
  return members.map(({ label }) => label);
}

/** `byCamera` is the standard deviation that the choice of the camera adds, in degrees. */
function uncertaintyOf({ members, poses }: Body, byCamera: number): number {
  if (poses.length === 0) return 0;
  const matches = subsample(poolMatches(members), FINAL_ROWS);
  return Math.hypot(poseUncertainty(poses[0], matches), NINE_IN_TEN * byCamera);
}

function describeBody(
  { model }: Scene,
  { members, poses }: Body,
  intrinsics: Intrinsics,
  isBackground: boolean,
  uncertainty: number,
): SceneMotion["motions"] {
  const geometries =
    poses.length > 0
      ? poses.map(({ state }) => state)
      : [geometryOf({ rotation: NO_ROTATION, direction: null }, intrinsics)];
  const sample = subsample(poolMatches(members), CANDIDATE_ROWS);
  const words = geometries.map((geometry) =>
    isBackground ? cameraWords(geometry) : objectWords(geometry, medianPointOf(geometry, sample)),
  );
  const isOpen = poses.length > 1 && areTied(poses[0], poses[1], sample);
  const ambiguity = isOpen ? posesApart(geometries[0], geometries[1]) : 0;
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
      uncertainty: Math.min(180, uncertainty + ambiguity),
      ...(second && { alternative: second }),
      ...(model === "homography" && { sharedWith: others.sort((a, b) => a - b) }),
    };
    return { label: structure.label, motion };
  });
}

/** In baselines, or at depth 1 if there is none. */
function medianPointOf(geometry: TwoViewGeometry, matches: PointSet): Vector {
  const pairs = rayPairs(matches, geometry.intrinsics.cameras);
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
