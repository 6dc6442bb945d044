/**
 * A homography has two readings. The planes of one rigid body share the true one, so their matches
 * are given one pose together, and each plane is then placed under it.
 */
import type { PointSet } from "../points.ts";
import type { Pose } from "./decompose.ts";
import { refinePoses, trialPoses } from "./find-pose.ts";
import { deviationOf, minimise, noiseOf, type Solution, squaresOf } from "./least-squares.ts";
import { type Part, pooled, thinned } from "./parts.ts";
import { transferResiduals } from "./residuals.ts";
import { type Lens, raysIn, residualsOf, type Rig, type Slack } from "./rig.ts";
import { plus, scaled, unit, type Vector } from "./rotation.ts";
import { TRIAL_ROWS } from "./tuning.ts";

/** In choosing the pose no plane has more matches than this, so that a small one can settle it. */
const ROWS_PER_PLANE = 60;
/** The largest so many planes give the starts. */
const STARTING_PLANES = 3;
/** A plane shares a pose if that leaves its noise within this factor, plus this share of the half diagonal. */
const AGREEMENT = { factor: 2, share: 5e-4 };
/** Along the epipolar lines it may miss by so many times more: a free homography bends to follow relief. */
const RELIEF = 4;
/** Radians, about 10°. A normal that is less sure is withheld. */
const LEAST_SURE_NORMAL = 0.17;

/** The planes that move with the first, or else with most others, and the poses that they leave open. */
export function rigidGroup(
  planes: readonly Part[],
  lens: Lens,
  slack: Slack,
): { members: Part[]; poses: Solution<Rig>[] } {
  const homographies = planes.slice(0, STARTING_PLANES).map(({ fitted }) => fitted.parameters);
  const matches = pooled(planes, planes.length > 1 ? ROWS_PER_PLANE : TRIAL_ROWS);
  const trials = trialPoses({ matches, homographies }, lens, slack);
  const members = trials
    .map(({ state }) => planes.filter((plane) => planes.length === 1 || agrees(plane, state)))
    .reduce((most, some) => (some.length > most.length ? some : most));
  if (members.length < planes.length) {
    return rigidGroup(members.length > 0 ? members : planes.slice(0, 1), lens, slack);
  }
  const all = pooled(members);
  const open = trials.filter(
    ({ state }) => planes.length === 1 || planes.every((plane) => agrees(plane, state)),
  );
  return { members, poses: refinePoses(open, all, slack) };
}

function agrees({ matches, fitted }: Part, rig: Rig): boolean {
  const sample = thinned(matches, ROWS_PER_PLANE);
  const tolerance = AGREEMENT.factor * fitted.scale + AGREEMENT.share * rig.cameras[0].radius;
  const width = rig.direction ? 1 : 2;
  const noise = noiseOf(squaresOf(residualsOf(rig, raysIn(rig, sample)), width), width, 0);
  return noise <= tolerance && placePlane(rig, sample).noise <= RELIEF * tolerance;
}

/** It faces the first camera. Null if the plane shows too little parallax to have one. */
export function normalOf(rig: Rig, { matches }: Part): Vector | null {
  const placed = placePlane(rig, matches);
  const isSure = deviationOf(placed, 0, 3) < LEAST_SURE_NORMAL * Math.hypot(...placed.state);
  return isSure ? scaled(unit(placed.state), -1) : null;
}

/** m of the plane m · X₁ = 1, in baselines. It starts at infinity, from where the problem is nearly linear. */
function placePlane(rig: Rig, matches: PointSet): Solution<Vector> {
  const rays = raysIn(rig, matches);
  return minimise<Vector>(
    {
      unknowns: 3,
      width: 2,
      step: (plane, [x, y, z]) => plus(plane, [x, y, z]),
      residuals: (plane) => transferResiduals(rays, planeHomography(rig, plane)),
      priors: () => [],
    },
    [0, 0, 0],
  );
}

/** R + t mᵀ */
function planeHomography({ rotation, direction }: Pose, plane: Vector): number[] {
  return rotation.map(
    (entry, at) => entry + (direction?.[Math.floor(at / 3)] ?? 0) * plane[at % 3],
  );
}
