/**
 * The relative pose of one rigid body: several initial poses are refined, and the matches select
 * among them.
 */
import { fundamental as fundamentalModel } from "../geometry/fundamental.ts";
import { homography } from "../geometry/homography.ts";
import type { Matrix3 } from "../geometry/matrix3.ts";
import { fitRobustly } from "../geometry/robust-fit.ts";
import { type PointSet, pointsFromRows } from "../points.ts";
import { cameraMatrix, type Cameras } from "./camera.ts";
import { type Pose, poseOfFundamental, posesOfHomography, rotationBetween } from "./decompose.ts";
import type { Intrinsics } from "./intrinsics.ts";
import { lossesOf, misfitOf, squaresOf } from "./least-squares.ts";
import { subsample } from "./structure-matches.ts";
import { raysOf, transferResiduals } from "./residuals.ts";
import {
  geometryOf,
  type PoseEstimate,
  refineGeometry,
  residualsOf,
  type TwoViewGeometry,
} from "./refine-pose.ts";
import {
  degreesApart,
  degreesBetween,
  product,
  rotationBy,
  scaled,
  times,
  type Vector,
} from "../geometry/rotation.ts";
import { inverseDepth, rayPairs } from "./triangulate.ts";
import { FINAL_ROWS } from "./scene.ts";

export interface Body {
  readonly matches: PointSet;
  /** Matrices that the matches, or large parts of them, are known to satisfy. */
  readonly fundamental?: Matrix3;
  readonly homographies?: readonly Matrix3[];
}

/** Candidate poses are refined and compared on this many matches. */
export const CANDIDATE_ROWS = 200;
/** Vuong's statistic at which a pose ranks behind the best, and at which it is rejected. */
const VUONG_Z = { worse: 1.5, rejected: 3 };
/** Degrees. Candidates that converge closer than this are the same pose. */
const SAME_POSE = 3;
/** A match has parallax if its residual under pure rotation is this many times the noise. */
const PARALLAX_RATIO = 4.5;
/** A free epipole can absorb two mismatches, and any others that happen to line up with them. */
const SPURIOUS_PARALLAX = { count: 2, share: 0.06 };
/** Rays over 76° off the axis would dominate a linear fit. */
const MAX_TANGENT = 4;

/** The poses that a sample of the matches does not reject, the most likely first. */
export function candidatePoses(body: Body, intrinsics: Intrinsics): PoseEstimate[] {
  const matches = subsample(body.matches, CANDIDATE_ROWS);
  const plausible = translatingPoses({ ...body, matches }, intrinsics);
  const rotation = pureRotation(matches, intrinsics);
  return plausible.length > 0 && showsParallax(rotation, plausible[0], matches)
    ? plausible
    : [rotation];
}

/** The poses with a baseline that the matches do not reject, the most likely first. */
export function translatingPoses(body: Body, intrinsics: Intrinsics): PoseEstimate[] {
  const { cameras } = intrinsics;
  const {
    matches,
    fundamental,
    homographies = dominantHomography(matches),
  } = cameras[0].projection === "fisheye" ? straightened(body, cameras) : body;
  const initial = [
    ...(fundamental ? [poseOfFundamental(fundamental, cameras)] : []),
    ...homographies.flatMap((h) => posesOfHomography(h, cameras)),
  ];
  const refined = initial.map((pose) => refineGeometry(geometryOf(pose, intrinsics), matches));
  return selectPoses(refined, matches);
}

/** A fisheye's pixels satisfy no F or H, so these are fitted to what pinholes with the same K see. */
function straightened({ matches }: Body, cameras: Cameras): Body {
  const matrices = cameras.map(cameraMatrix);
  const rows = rayPairs(subsample(matches, CANDIDATE_ROWS), cameras)
    .filter((pair) => pair.every(([x, y]) => Math.hypot(x, y) < MAX_TANGENT))
    .map((pair) => pair.flatMap((ray, view) => times(matrices[view], ray).slice(0, 2)));
  const pinhole = pointsFromRows(rows, 4);
  return {
    matches,
    fundamental: fitRobustly(fundamentalModel, pinhole)?.parameters,
    homographies: dominantHomography(pinhole),
  };
}

export function pureRotation(matches: PointSet, intrinsics: Intrinsics): PoseEstimate {
  const initial = rotationBetween(rayPairs(matches, intrinsics.cameras));
  return refineGeometry(geometryOf(initial, intrinsics), matches);
}

function dominantHomography(matches: PointSet): Matrix3[] {
  const plane = fitRobustly(homography, matches);
  return plane ? [plane.parameters] : [];
}

/** Refines the candidates on all matches, which may reject more of them. */
export function refinePoses(
  candidates: readonly PoseEstimate[],
  matches: PointSet,
): PoseEstimate[] {
  const sample = subsample(matches, FINAL_ROWS);
  const refined = candidates.map(({ state }) => refineGeometry(state, sample));
  return refined.length > 1 ? selectPoses(refined, sample) : refined;
}

/** Whether the matches leave it open which of two poses is the better. */
export function areTied(first: PoseEstimate, second: PoseEstimate, matches: PointSet): boolean {
  const [ours, theirs] = [first, second].map(
    (it) => resolveCheirality(it, matches, first.noise).losses,
  );
  return vuongStatistic(ours, theirs) <= VUONG_Z.worse;
}

/**
 * Drops rejected and duplicate poses. Among those that fit about equally, the smallest rotation
 * comes first.
 */
function selectPoses(translating: readonly PoseEstimate[], matches: PointSet): PoseEstimate[] {
  const noise = Math.min(...translating.map((estimate) => estimate.noise));
  const scored = translating
    .map((estimate) => resolveCheirality(estimate, matches, noise))
    .sort((a, b) => a.total - b.total);
  const rank = (z: number, { rotation }: Pose): number =>
    (z > VUONG_Z.worse ? 180 : 0) + degreesApart(rotation);
  return scored
    .map(({ estimate, losses }) => ({ estimate, z: vuongStatistic(scored[0].losses, losses) }))
    .filter(({ z }) => z <= VUONG_Z.rejected)
    .filter(
      ({ estimate }, i, all) =>
        !all.slice(0, i).some((it) => posesApart(estimate.state, it.estimate.state) < SAME_POSE),
    )
    .sort((a, b) => rank(a.z, a.estimate.state) - rank(b.z, b.estimate.state))
    .map(({ estimate }) => estimate);
}

/**
 * The cheirality test: of the four poses of one essential matrix, the one that puts the matches in
 * front of both cameras. A match that would lie behind is scored as a point at infinity.
 */
export function resolveCheirality(
  estimate: PoseEstimate,
  matches: PointSet,
  noise: number,
): { estimate: PoseEstimate; losses: Float64Array; total: number } {
  const { state } = estimate;
  const rays = raysOf(matches, state.intrinsics.cameras);
  if (!state.direction) {
    const losses = lossesOf(squaresOf(residualsOf(state, rays), 2), 2, noise);
    return { estimate, losses, total: misfitOf(losses) };
  }
  const pairs = rayPairs(matches, state.intrinsics.cameras);
  const epipolar = squaresOf(residualsOf(state, rays), 1);
  const scored = essentialPosesOf(state.rotation, state.direction).map((pose) => {
    const fromInfinity = squaresOf(transferResiduals(rays, pose.rotation), 2);
    const squares = epipolar.map((square, row) =>
      inverseDepth(pose, pairs[row]) === null ? fromInfinity[row] : square,
    );
    const losses = lossesOf(squares, 1, noise);
    const total = misfitOf(losses);
    return { estimate: { ...estimate, state: { ...state, ...pose } }, losses, total };
  });
  return scored.reduce((best, one) => (one.total < best.total ? one : best));
}

/** R and its twisted pair, each with ±t. */
function essentialPosesOf(rotation: Pose["rotation"], direction: Vector): Pose[] {
  return [rotation, product(rotationBy(scaled(direction, Math.PI)), rotation)].flatMap((twisted) =>
    [direction, scaled(direction, -1)].map((signed) => ({ rotation: twisted, direction: signed })),
  );
}

export function showsParallax(
  rotation: PoseEstimate,
  { state, noise }: PoseEstimate,
  matches: PointSet,
): boolean {
  const residuals = (geometry: TwoViewGeometry): Float64Array =>
    residualsOf(geometry, raysOf(matches, geometry.intrinsics.cameras));
  const epipolar = residuals(state);
  const withParallax = squaresOf(residuals(rotation.state), 2).filter(
    (square, row) => square > PARALLAX_RATIO ** 2 * (epipolar[row] ** 2 + noise ** 2),
  );
  return withParallax.length > SPURIOUS_PARALLAX.count + SPURIOUS_PARALLAX.share * matches.count;
}

/**
 * Vuong's test (1989): z = Σ dᵢ / √Σ (dᵢ − d̄)², where dᵢ is a match's loss less its loss under the
 * best pose.
 */
function vuongStatistic(best: Float64Array, losses: Float64Array): number {
  const differences = losses.map((loss, row) => loss - best[row]);
  const sum = differences.reduce((total, d) => total + d, 0);
  const scatter = differences.reduce((total, d) => total + (d - sum / differences.length) ** 2, 0);
  return sum > 0 ? sum / Math.sqrt(scatter) : 0;
}

/** The larger of the angles between the rotations and between the directions, in degrees. */
export function posesApart(a: Pose, b: Pose): number {
  const apart = a.direction && b.direction ? degreesBetween(a.direction, b.direction) : 0;
  return Math.max(apart, degreesApart(a.rotation, b.rotation));
}
