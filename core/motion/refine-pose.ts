/** Nonlinear refinement of a relative pose, together with the terms of its intrinsics. */
import { multiply } from "../geometry/matrix3.ts";
import type { PointSet } from "../points.ts";
import type { Pose } from "./decompose.ts";
import { type Intrinsics, intrinsicsOf } from "./intrinsics.ts";
import {
  deviationOf,
  effectiveRows,
  type Estimate,
  minimise,
  type Problem,
} from "./least-squares.ts";
import { epipolarResiduals, type Rays, raysOf, transferResiduals } from "./residuals.ts";
import {
  crossMatrix,
  DEGREES_PER_RADIAN,
  plus,
  rotationBy,
  tangentsOf,
  unit,
  type Vector,
} from "../geometry/rotation.ts";

export interface TwoViewGeometry extends Pose {
  readonly intrinsics: Intrinsics;
}

/** Its unknowns, in order: three of the rotation, two of any direction, and the intrinsics' terms. */
export type PoseEstimate = Estimate<TwoViewGeometry>;

export function geometryOf({ rotation, direction }: Pose, intrinsics: Intrinsics): TwoViewGeometry {
  return { rotation, direction, intrinsics };
}

/** One residual for each match, or two under pure rotation. */
export function residualsOf({ rotation, direction }: Pose, rays: Rays): Float64Array {
  return direction
    ? epipolarResiduals(rays, multiply(crossMatrix(direction), rotation))
    : transferResiduals(rays, rotation);
}

export function refineGeometry(start: TwoViewGeometry, matches: PointSet): PoseEstimate {
  const { mean, terms } = start.intrinsics;
  const firstTerm = firstTermOf(start);
  let cached = { intrinsics: start.intrinsics, rays: raysOf(matches, start.intrinsics.cameras) };
  const problem: Problem<TwoViewGeometry> = {
    unknowns: firstTerm + terms.length,
    width: start.direction ? 1 : 2,
    step: ({ rotation, direction, intrinsics }, change) => ({
      rotation:
        change[0] || change[1] || change[2]
          ? multiply(rotationBy([change[0], change[1], change[2]]), rotation)
          : rotation,
      direction: direction && stepOnSphere(direction, change[3], change[4]),
      intrinsics: change.slice(firstTerm).some(Boolean)
        ? intrinsicsOf(
            mean,
            terms,
            intrinsics.values.map((value, i) => value + change[firstTerm + i]),
          )
        : intrinsics,
    }),
    residuals(geometry) {
      const { intrinsics } = geometry;
      if (intrinsics !== cached.intrinsics)
        cached = { intrinsics, rays: raysOf(matches, intrinsics.cameras) };
      return residualsOf(geometry, cached.rays);
    },
    priors: ({ intrinsics }) => intrinsics.values,
  };
  return minimise(problem, start);
}

function firstTermOf({ direction }: Pose): number {
  return direction ? 5 : 3;
}

function stepOnSphere(direction: Vector, first: number, second: number): Vector {
  const [a, b] = tangentsOf(direction);
  return unit(plus(plus(direction, a, first), b, second));
}

/** The standard deviation of the rotation or the direction, whichever is larger, in degrees. */
export function poseDeviation(estimate: PoseEstimate): number {
  const ofDirection = estimate.state.direction ? deviationOf(estimate, 3, 2) : 0;
  return DEGREES_PER_RADIAN * Math.max(deviationOf(estimate, 0, 3), ofDirection);
}

/** The relative standard deviation of the focal length: of the least certain term that changes it. */
export function focalDeviation(estimate: PoseEstimate): number {
  const deviations = estimate.state.intrinsics.terms.map(({ parameter, sigma }, i) =>
    parameter.startsWith("focal")
      ? sigma * deviationOf(estimate, firstTermOf(estimate.state) + i, 1)
      : 0,
  );
  return Math.max(0, ...deviations);
}

/** A Gaussian error lies within this many standard deviations in 9 cases of 10. */
export const NINE_IN_TEN = 1.65;
/**
 * Blur and a moving camera displace neighbouring matches alike, and such an error does not average
 * out. It grows with the noise, and is taken to equal it from this noise on, in half diagonals.
 * Chosen on resized copies of the benchmark's `cameras` and `indoor` scenes.
 */
const CORRELATED_NOISE = 7e-4;

/** The share of the noise that is taken to be correlated. */
export function correlatedShare({ state, noise }: PoseEstimate): number {
  return Math.min(1, noise / (CORRELATED_NOISE * state.intrinsics.cameras[0].radius));
}

/** Degrees: the error that the pose exceeds in 1 case of 10, given its camera's model. */
export function poseUncertainty(estimate: PoseEstimate, matches: PointSet): number {
  const { state } = estimate;
  const { cameras } = state.intrinsics;
  const alone = refineGeometry(geometryOf(state, intrinsicsOf(cameras)), matches);
  const correlated =
    correlatedShare(estimate) * poseDeviation(alone) * Math.sqrt(effectiveRows(matches.count));
  return NINE_IN_TEN * Math.hypot(poseDeviation(estimate), correlated);
}
