/** Nonlinear refinement of a relative pose, together with the intrinsics under Gaussian priors. */
import type { PointSet } from "../points.ts";
import type { Camera, Cameras } from "./camera.ts";
import type { Pose } from "./decompose.ts";
import { type Estimate, minimise, type Problem } from "./least-squares.ts";
import { epipolarResiduals, type Rays, raysOf, transferResiduals } from "./residuals.ts";
import {
  crossMatrix,
  plus,
  product,
  rotationBy,
  tangentsOf,
  unit,
  type Vector,
} from "./rotation.ts";

/** Relative corrections to the stated intrinsics. */
export interface IntrinsicsCorrection {
  /** The logarithm of a factor on both focal lengths, and of one on the second alone. */
  readonly focal: number;
  readonly zoom: number;
  /** The shift of the principal point, in half diagonals. */
  readonly shiftX: number;
  readonly shiftY: number;
  /** As `rayThrough` takes it. */
  readonly distortion: number;
}

export const NO_CORRECTION: IntrinsicsCorrection = {
  focal: 0,
  zoom: 0,
  shiftX: 0,
  shiftY: 0,
  distortion: 0,
};

/** σ of the zero-mean Gaussian prior on each term that is refined. The others stay fixed. */
export type PriorSigmas = Partial<IntrinsicsCorrection>;

/**
 * How far real intrinsics differ from stated ones. If held fixed, a principal point 8 px off centre
 * or 2% of radial distortion each cost a few tenths of a degree.
 */
export const INTRINSICS_SIGMAS: PriorSigmas = {
  focal: 0.01,
  shiftX: 0.01,
  shiftY: 0.01,
  distortion: 0.02,
};

export interface Intrinsics {
  readonly cameras: Cameras;
  readonly correction: IntrinsicsCorrection;
}

export type TwoViewGeometry = Pose & Intrinsics;

export function geometryOf(
  { rotation, direction }: Pose,
  { cameras, correction }: Intrinsics,
): TwoViewGeometry {
  return { rotation, direction, cameras, correction };
}

export function adjustedCameras({ cameras, correction }: Intrinsics): Cameras {
  const adjust = ({ focal, centre, radius }: Camera, zoom: number): Camera => ({
    focal: focal * Math.exp(correction.focal + zoom),
    centre: [centre[0] + radius * correction.shiftX, centre[1] + radius * correction.shiftY],
    radius,
  });
  return [adjust(cameras[0], 0), adjust(cameras[1], correction.zoom)];
}

export function raysIn(geometry: Intrinsics, matches: PointSet): Rays {
  return raysOf(matches, adjustedCameras(geometry), geometry.correction.distortion);
}

/** One residual for each match, or two under pure rotation. */
export function residualsOf({ rotation, direction }: Pose, rays: Rays): Float64Array {
  return direction
    ? epipolarResiduals(rays, product(crossMatrix(direction), rotation))
    : transferResiduals(rays, rotation);
}

/** The unknowns, in order: three of the rotation, two of any direction, and the terms of `sigmas`. */
export function refineGeometry(
  start: TwoViewGeometry,
  matches: PointSet,
  sigmas: PriorSigmas,
): Estimate<TwoViewGeometry> {
  const terms = Object.entries(sigmas) as [keyof IntrinsicsCorrection, number][];
  const firstTerm = start.direction ? 5 : 3;
  let cached = { correction: start.correction, rays: raysIn(start, matches) };
  const problem: Problem<TwoViewGeometry> = {
    unknowns: firstTerm + terms.length,
    width: start.direction ? 1 : 2,
    step(geometry, change) {
      const correction = { ...geometry.correction };
      terms.forEach(([name], i) => (correction[name] += change[firstTerm + i]));
      return {
        cameras: geometry.cameras,
        rotation: product(rotationBy([change[0], change[1], change[2]]), geometry.rotation),
        direction: geometry.direction && stepOnSphere(geometry.direction, change[3], change[4]),
        correction: change.slice(firstTerm).some(Boolean) ? correction : geometry.correction,
      };
    },
    residuals(geometry) {
      if (geometry.correction !== cached.correction)
        cached = { correction: geometry.correction, rays: raysIn(geometry, matches) };
      return residualsOf(geometry, cached.rays);
    },
    priors: ({ correction }) => terms.map(([name, sigma]) => correction[name] / sigma),
  };
  return minimise(problem, start);
}

function stepOnSphere(direction: Vector, first: number, second: number): Vector {
  const [a, b] = tangentsOf(direction);
  return unit(plus(plus(direction, a, first), b, second));
}

/**
 * A pose's noise may reach factor · that of an unconstrained F or H + share · the half diagonal.
 */
const MAX_NOISE = { factor: 2.5, share: 2e-4 };

/**
 * How inconsistent the stated intrinsics are with the matches: the largest |correction| / σ, or
 * infinity if the fit is poor even so. `freeNoise` is the noise of an unconstrained F or H.
 */
export function priorDeviationOf(
  { state, noise }: Estimate<TwoViewGeometry>,
  sigmas: PriorSigmas,
  freeNoise: number,
): number {
  if (noise > MAX_NOISE.factor * freeNoise + MAX_NOISE.share * state.cameras[0].radius)
    return Infinity;
  // A wide-angle lens may distort far more than the prior expects, without harm to the fit.
  const terms = Object.entries({ ...sigmas, distortion: Infinity }) as [
    keyof IntrinsicsCorrection,
    number,
  ][];
  return Math.max(...terms.map(([name, sigma]) => Math.abs(state.correction[name]) / sigma));
}
