/** The pose of one rigid body: several starts are refined, and the matches choose among them. */
import { homography } from "../geometry/homography.ts";
import type { Matrix3 } from "../geometry/matrix3.ts";
import { fitRobustly } from "../geometry/robust-fit.ts";
import type { PointSet } from "../points.ts";
import { type Pose, poseOfFundamental, posesOfHomography, turnBetween } from "./decompose.ts";
import { misfitsOf, type Solution, squaresOf } from "./least-squares.ts";
import { thinned } from "./parts.ts";
import { transferResiduals } from "./residuals.ts";
import {
  adjustedCameras,
  adjustRig,
  type Lens,
  raysIn,
  residualsOf,
  type Rig,
  rigOf,
  type Slack,
} from "./rig.ts";
import { degreesApart, degreesBetween, product, rotationBy, scaled } from "./rotation.ts";
import { inverseDepth, rayPairs } from "./triangulate.ts";
import { FINAL_ROWS, TRIAL_ROWS } from "./tuning.ts";

export interface Body {
  readonly matches: PointSet;
  /** Matrices that the matches, or large parts of them, are known to satisfy. */
  readonly fundamental?: Matrix3;
  readonly homographies?: readonly Matrix3[];
}

/** Standard errors by which a pose fits worse than another. */
const LAG = { doubtful: 1.5, refuted: 3 };
/** Degrees. Starts that end closer together than this found the same pose. */
const SAME_POSE = 3;
/** A match shows parallax if a turn misses it by so many times the noise. */
const PARALLAX_RATIO = 4.5;
/** A free epipole bends to take in two strays, and any that happen to line up with them. */
const STRAYS = { count: 2, share: 0.06 };

/** The poses that the matches leave open, the likeliest first. They are rough. */
export function trialPoses(body: Body, lens: Lens, slack: Slack): Solution<Rig>[] {
  const cameras = adjustedCameras(lens);
  const sample = thinned(body.matches, TRIAL_ROWS);
  const planes =
    body.homographies ??
    [fitRobustly(homography, sample)?.parameters ?? []].filter((h) => h.length > 0);
  const starts = [
    ...(body.fundamental ? [poseOfFundamental(body.fundamental, cameras)] : []),
    ...planes.flatMap((h) => posesOfHomography(h, cameras)),
  ];
  const travels = starts.map((start) => adjustRig(rigOf(start, lens), sample, slack));
  const turn = adjustRig(rigOf(turnBetween(rayPairs(sample, cameras)), lens), sample, slack);
  const open = unrefuted(travels, sample);
  return open.length > 0 && showsParallax(turn.state, open[0], sample) ? open : [turn];
}

/** The trials fitted to all the matches, which may refute some more. */
export function refinePoses(
  trials: readonly Solution<Rig>[],
  matches: PointSet,
  slack: Slack,
): Solution<Rig>[] {
  const sample = thinned(matches, FINAL_ROWS);
  const refined = trials.map(({ state }) => adjustRig(state, sample, slack));
  return refined.length > 1 ? unrefuted(refined, sample) : refined;
}

/** Whether the matches clearly prefer a pose to its rival. */
export function refutes(best: Solution<Rig>, rival: Solution<Rig>, matches: PointSet): boolean {
  if (!rival.state.direction) return true;
  const [ours, theirs] = [best, rival].map((it) => facingTheScene(it, matches, best.noise).misfits);
  return lagBehind(ours, theirs) > LAG.refuted;
}

/** The likeliest first. Where the matches hardly prefer any, that is the one that turns least. */
function unrefuted(travels: readonly Solution<Rig>[], matches: PointSet): Solution<Rig>[] {
  const noise = Math.min(...travels.map((travel) => travel.noise));
  const judged = travels
    .map((travel) => facingTheScene(travel, matches, noise))
    .sort((a, b) => a.total - b.total);
  const rank = (lag: number, { rotation }: Pose): number =>
    (lag > LAG.doubtful ? 180 : 0) + degreesApart(rotation);
  return judged
    .map(({ solution, misfits }) => ({ solution, lag: lagBehind(judged[0].misfits, misfits) }))
    .filter(({ lag }) => lag <= LAG.refuted)
    .filter(
      ({ solution }, i, all) =>
        !all.slice(0, i).some((it) => isSame(solution.state, it.solution.state)),
    )
    .sort((a, b) => rank(a.lag, a.solution.state) - rank(b.lag, b.solution.state))
    .map(({ solution }) => solution);
}

/**
 * Of the four poses with one essential matrix, the one that puts the matches ahead of both cameras.
 * A match that would lie behind is measured from the nearest place that it may have: infinity.
 */
function facingTheScene(
  solution: Solution<Rig>,
  matches: PointSet,
  noise: number,
): { solution: Solution<Rig>; misfits: Float64Array; total: number } {
  const { state } = solution;
  const rays = raysIn(state, matches);
  const pairs = rayPairs(matches, adjustedCameras(state), state.optics.distortion);
  const epipolar = squaresOf(residualsOf(state, rays), 1);
  const judged = twinsOf(state).map((pose) => {
    const fromInfinity = squaresOf(transferResiduals(rays, pose.rotation), 2);
    const squares = epipolar.map((square, row) =>
      inverseDepth(pose, pairs[row]) === null ? fromInfinity[row] : square,
    );
    const misfits = misfitsOf(squares, 1, noise);
    const total = misfits.reduce((sum, misfit) => sum + misfit, 0);
    return { solution: { ...solution, state: { ...state, ...pose } }, misfits, total };
  });
  return judged.reduce((best, one) => (one.total < best.total ? one : best));
}

function twinsOf({ rotation, direction }: Pose): Pose[] {
  if (!direction) return [{ rotation, direction }];
  return [rotation, product(rotationBy(scaled(direction, Math.PI)), rotation)].flatMap((turned) =>
    [direction, scaled(direction, -1)].map((way) => ({ rotation: turned, direction: way })),
  );
}

function showsParallax(turn: Rig, { state, noise }: Solution<Rig>, matches: PointSet): boolean {
  const epipolar = residualsOf(state, raysIn(state, matches));
  const missed = squaresOf(residualsOf(turn, raysIn(turn, matches)), 2).filter(
    (square, row) => square > PARALLAX_RATIO ** 2 * (epipolar[row] ** 2 + noise ** 2),
  );
  return missed.length > STRAYS.count + STRAYS.share * matches.count;
}

/** By how many standard errors a pose fits worse than the best (Vuong, 1989). */
function lagBehind(best: Float64Array, misfits: Float64Array): number {
  const losses = misfits.map((misfit, row) => misfit - best[row]);
  const sum = losses.reduce((total, loss) => total + loss, 0);
  const scatter = losses.reduce((total, loss) => total + (loss - sum / losses.length) ** 2, 0);
  return sum > 0 ? sum / Math.sqrt(scatter) : 0;
}

function isSame(a: Pose, b: Pose): boolean {
  const apart = a.direction && b.direction ? degreesBetween(a.direction, b.direction) : 0;
  return Math.max(apart, degreesApart(a.rotation, b.rotation)) < SAME_POSE;
}
