/**
 * A homography decomposes into two solutions. The planes of one rigid body share the true one, so
 * one pose is fitted to all their matches, and then each plane is fitted under that pose.
 */
import type { PointSet } from "../points.ts";
import type { Pose } from "./decompose.ts";
import { CANDIDATE_ROWS, candidatePoses, refinePoses } from "./find-pose.ts";
import type { Intrinsics } from "./intrinsics.ts";
import { deviationOf, type Estimate, minimise, noiseOf, squaresOf } from "./least-squares.ts";
import { poolMatches, type StructureMatches, subsample } from "./structure-matches.ts";
import { raysOf, transferResiduals } from "./residuals.ts";
import { type PoseEstimate, residualsOf, type TwoViewGeometry } from "./refine-pose.ts";
import { plus, scaled, unit, type Vector } from "../geometry/rotation.ts";

/**
 * Limits each plane's matches while the pose is selected, so that a small plane can resolve the
 * ambiguity.
 */
const ROWS_PER_PLANE = 60;
/** The homographies of this many of the largest planes give the initial poses. */
const INITIAL_PLANES = 3;
/**
 * A plane shares a pose if its epipolar noise is within factor · its noise scale + share · the half
 * diagonal.
 */
const AGREEMENT = { factor: 2, share: 5e-4 };
/**
 * Its transfer error may be this many times larger, since an unconstrained homography absorbs some
 * relief.
 */
const RELIEF_FACTOR = 4;
/** Radians, about 10°. A normal with a larger standard deviation is withheld. */
const MAX_NORMAL_UNCERTAINTY = 0.17;

/**
 * The planes that share a pose and have the most matches together, or else the first alone, with the poses that they
 * allow.
 */
export function rigidGroup(
  planes: readonly StructureMatches[],
  intrinsics: Intrinsics,
): { members: StructureMatches[]; poses: PoseEstimate[] } {
  const homographies = planes.slice(0, INITIAL_PLANES).map(({ fitted }) => fitted.parameters);
  const matches = poolMatches(planes, planes.length > 1 ? ROWS_PER_PLANE : CANDIDATE_ROWS);
  const candidates = candidatePoses({ matches, homographies }, intrinsics);
  const members = candidates
    .map(({ state }) => planes.filter((plane) => planes.length === 1 || agrees(plane, state)))
    .reduce((largest, some) => (sizeOf(some) > sizeOf(largest) ? some : largest));
  if (members.length < planes.length) {
    return rigidGroup(members.length > 0 ? members : planes.slice(0, 1), intrinsics);
  }
  const all = poolMatches(members);
  const plausible = candidates.filter(
    ({ state }) => planes.length === 1 || planes.every((plane) => agrees(plane, state)),
  );
  return { members, poses: refinePoses(plausible, all) };
}

function sizeOf(planes: readonly StructureMatches[]): number {
  return planes.reduce((sum, { matches }) => sum + matches.count, 0);
}

function agrees({ matches, fitted }: StructureMatches, geometry: TwoViewGeometry): boolean {
  const sample = subsample(matches, ROWS_PER_PLANE);
  const tolerance =
    AGREEMENT.factor * fitted.scale + AGREEMENT.share * geometry.intrinsics.cameras[0].radius;
  const width = geometry.direction ? 1 : 2;
  const noise = noiseOf(
    squaresOf(residualsOf(geometry, raysOf(sample, geometry.intrinsics.cameras)), width),
    width,
    0,
  );
  return noise <= tolerance && fitPlane(geometry, sample).noise <= RELIEF_FACTOR * tolerance;
}

/**
 * The unit normal, facing the first camera. Null if the plane has too little parallax to determine
 * it.
 */
export function normalOf(geometry: TwoViewGeometry, { matches }: StructureMatches): Vector | null {
  const fitted = fitPlane(geometry, matches);
  const isDetermined =
    deviationOf(fitted, 0, 3) < MAX_NORMAL_UNCERTAINTY * Math.hypot(...fitted.state);
  return isDetermined ? scaled(unit(fitted.state), -1) : null;
}

/**
 * Fits m of the plane m · X₁ = 1, in baselines. It starts from the plane at infinity, where the
 * problem is nearly linear.
 */
function fitPlane(geometry: TwoViewGeometry, matches: PointSet): Estimate<Vector> {
  const rays = raysOf(matches, geometry.intrinsics.cameras);
  return minimise<Vector>(
    {
      unknowns: 3,
      width: 2,
      step: (plane, [x, y, z]) => plus(plane, [x, y, z]),
      residuals: (plane) => transferResiduals(rays, planeHomography(geometry, plane)),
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
