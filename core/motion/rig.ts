/** Two cameras and their pose, adjusted to fit matches. */
import type { PointSet } from "../points.ts";
import type { Camera, Cameras } from "./camera.ts";
import type { Pose } from "./decompose.ts";
import { minimise, type Problem, type Solution } from "./least-squares.ts";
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

/** How the optics differ from the cameras as stated. Each is a share. */
export interface Optics {
  /** The logarithm of a factor on both focal lengths, and of one on the second alone. */
  readonly focal: number;
  readonly zoom: number;
  /** Of the principal point, in half diagonals. */
  readonly shiftX: number;
  readonly shiftY: number;
  /** As `rayThrough` takes it. */
  readonly distortion: number;
}

export const AS_STATED: Optics = { focal: 0, zoom: 0, shiftX: 0, shiftY: 0, distortion: 0 };

/** The deviation of the Gaussian prior on each term that may change. */
export type Slack = Partial<Optics>;

/**
 * How far a real camera is from the stated one. Held rigid, a principal point that is 8 px off
 * centre or a lens that bends by 2% each cost a few tenths of a degree.
 */
export const LENS_SLACK: Slack = { focal: 0.01, shiftX: 0.01, shiftY: 0.01, distortion: 0.02 };

export interface Lens {
  readonly cameras: Cameras;
  readonly optics: Optics;
}

export type Rig = Pose & Lens;

export function rigOf({ rotation, direction }: Pose, { cameras, optics }: Lens): Rig {
  return { rotation, direction, cameras, optics };
}

export function adjustedCameras({ cameras, optics }: Lens): Cameras {
  const adjust = ({ focal, centre, radius }: Camera, zoom: number): Camera => ({
    focal: focal * Math.exp(optics.focal + zoom),
    centre: [centre[0] + radius * optics.shiftX, centre[1] + radius * optics.shiftY],
    radius,
  });
  return [adjust(cameras[0], 0), adjust(cameras[1], optics.zoom)];
}

export function raysIn(rig: Lens, matches: PointSet): Rays {
  return raysOf(matches, adjustedCameras(rig), rig.optics.distortion);
}

/** One for each match, or two if the rig only turns. */
export function residualsOf({ rotation, direction }: Pose, rays: Rays): Float64Array {
  return direction
    ? epipolarResiduals(rays, product(crossMatrix(direction), rotation))
    : transferResiduals(rays, rotation);
}

/** The unknowns, in order: three of the rotation, two of any direction, and the terms of `slack`. */
export function adjustRig(start: Rig, matches: PointSet, slack: Slack): Solution<Rig> {
  const terms = Object.entries(slack) as [keyof Optics, number][];
  const firstTerm = start.direction ? 5 : 3;
  let known = { optics: start.optics, rays: raysIn(start, matches) };
  const problem: Problem<Rig> = {
    unknowns: firstTerm + terms.length,
    width: start.direction ? 1 : 2,
    step(rig, change) {
      const optics = { ...rig.optics };
      terms.forEach(([name], i) => (optics[name] += change[firstTerm + i]));
      return {
        cameras: rig.cameras,
        rotation: product(rotationBy([change[0], change[1], change[2]]), rig.rotation),
        direction: rig.direction && tilted(rig.direction, change[3], change[4]),
        optics: change.slice(firstTerm).some(Boolean) ? optics : rig.optics,
      };
    },
    residuals(rig) {
      if (rig.optics !== known.optics) known = { optics: rig.optics, rays: raysIn(rig, matches) };
      return residualsOf(rig, known.rays);
    },
    priors: ({ optics }) => terms.map(([name, deviation]) => optics[name] / deviation),
  };
  return minimise(problem, start);
}

function tilted(direction: Vector, first: number, second: number): Vector {
  const [a, b] = tangentsOf(direction);
  return unit(plus(plus(direction, a, first), b, second));
}

/** The noise about a pose may be so many times that about a free F or H, plus this share of the half diagonal. */
const MOST_NOISE = { factor: 2.5, share: 2e-4 };

/**
 * How ill the stated cameras suit the matches: the most deviations by which a term of the optics had
 * to move, or infinity if the fit is poor even so. `freeNoise` is that about a free F or H.
 */
export function strainOf({ state, noise }: Solution<Rig>, slack: Slack, freeNoise: number): number {
  if (noise > MOST_NOISE.factor * freeNoise + MOST_NOISE.share * state.cameras[0].radius)
    return Infinity;
  // A wide lens may bend far more than is usual, and the fit is none the worse for it.
  const terms = Object.entries({ ...slack, distortion: Infinity }) as [keyof Optics, number][];
  return Math.max(...terms.map(([name, deviation]) => Math.abs(state.optics[name]) / deviation));
}
