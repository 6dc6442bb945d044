/** Self-calibration of one focal length for both photos, where the matches determine it. */
import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { rowsWhere } from "../project/rows.ts";
import { fitModel, residualsTo } from "../geometry/fit-model.ts";
import { hasParallax } from "../geometry/fitted-model.ts";
import { homography } from "../geometry/homography.ts";
import { transpose } from "../geometry/matrix3.ts";
import { fitRobustly } from "../geometry/robust-fit.ts";
import { type PointSet, sampleOfRows, selectRows } from "../points.ts";
import { camerasOf, centreSourceOf } from "./calibration.ts";
import { cameraMatrix, type Cameras, inverseCameraMatrix } from "./camera.ts";
import { CANDIDATE_ROWS, candidatePoses, isSignificantlyBetter, refinePoses } from "./find-pose.ts";
import { deviationOf } from "./least-squares.ts";
import {
  isStationary,
  poolMatches,
  type StructureMatches,
  subsample,
} from "./structure-matches.ts";
import {
  adjustedCameras,
  INTRINSICS_SIGMAS,
  NO_CORRECTION,
  priorDeviationOf,
  type PriorSigmas,
} from "./refine-pose.ts";
import { product } from "./rotation.ts";
import type { Calibration, Scene } from "./scene.ts";

/** The focal lengths tried, in half diagonals: 13 mm to 260 mm in 35 mm terms. */
const RANGE = { min: 0.6, max: 12, steps: 24 };
/** The focal length is almost unconstrained. Refocusing changes it by about 1% between photos. */
const SELF_CALIBRATION_SIGMAS: PriorSigmas = { ...INTRINSICS_SIGMAS, focal: 1, zoom: 0.01 };
/** An estimate with a larger relative standard deviation is withheld. */
const MAX_UNCERTAINTY = 0.04;
/**
 * So is one whose intrinsics lie more σ from their priors: the lens was zoomed, or a photo cropped.
 */
const MAX_PRIOR_DEVIATION = 2;
/**
 * The covariance describes only one minimum, so these multiples of the estimate must fit
 * significantly worse.
 */
const CHECKED_FACTORS = [0.5, 2];
/** With this many matches, the unknown intrinsics limit the accuracy and the noise does not. */
const ROWS = 500;

/**
 * On a facade the few matches farthest from the plane would decide the estimate, and those are
 * often repeated-pattern mismatches.
 */
const TRIMMED_SHARE = 0.1;

const UNDETERMINED = "these matches do not determine it";

/** The estimate, or why there is none, for `withoutFocal`. */
export function estimateFocal(
  scene: Scene,
  structures: readonly StructureMatches[],
): Calibration | string {
  const centreSource = centreSourceOf(scene);
  const [first, second] = camerasOf(scene, [1, 1]);
  if (centreSource === "photo" && first.radius !== second.radius) {
    return "photos of different sizes need not share one, so it is not estimated";
  }
  const moving = structures.filter((structure) => !isStationary(structure));
  const matches = trimParallax(
    subsample(poolMatches(scene.model === "homography" ? moving : moving.slice(0, 1)), ROWS),
  );
  const fitted = fitModel("fundamental", matches, sampleOfRows(matches.count, CANDIDATE_ROWS));
  if (!fitted?.simplestMotion) return UNDETERMINED;

  const { kind, matrix } = fitted.simplestMotion;
  const hasDepth = hasParallax(kind);
  // Affine and simpler motions have no perspective, so they say nothing of the focal length.
  if (kind !== "fundamental" && kind !== "homography") return UNDETERMINED;
  const cameras = Array.from({ length: RANGE.steps + 1 }, (_, step) => {
    const focal = first.radius * RANGE.min * (RANGE.max / RANGE.min) ** (step / RANGE.steps);
    const both = camerasOf(scene, [focal, focal]);
    return { both, error: hasDepth ? essentialError(matrix, both) : rotationError(matrix, both) };
  }).reduce((best, one) => (one.error < best.error ? one : best)).both;

  const body = hasDepth
    ? { matches, fundamental: matrix, homographies: [] }
    : { matches, homographies: [matrix] };
  const [candidate] = candidatePoses(
    body,
    { cameras, correction: NO_CORRECTION },
    SELF_CALIBRATION_SIGMAS,
  );
  // A plane's homography decomposes for any focal length. A pure rotation's does not.
  if (!hasDepth && candidate.state.direction) return "one plane does not determine it";
  const [estimate] = refinePoses([candidate], matches, SELF_CALIBRATION_SIGMAS);
  const { state } = estimate;
  const uncertainty = deviationOf(estimate, state.direction ? 5 : 3, 1);
  const focal = Math.sqrt(adjustedCameras(state).reduce((all, { focal }) => all * focal, 1));
  const beatsMultiple = (factor: number): boolean => {
    const intrinsics = {
      cameras: camerasOf(scene, [factor * focal, factor * focal]),
      correction: NO_CORRECTION,
    };
    return isSignificantlyBetter(
      estimate,
      candidatePoses({ matches, fundamental: matrix }, intrinsics, {})[0],
      matches,
    );
  };
  const isReliable =
    uncertainty < MAX_UNCERTAINTY &&
    focal > RANGE.min * first.radius &&
    focal < RANGE.max * first.radius &&
    priorDeviationOf(estimate, SELF_CALIBRATION_SIGMAS, fitted.scale) < MAX_PRIOR_DEVIATION &&
    (!hasDepth || CHECKED_FACTORS.every(beatsMultiple));
  if (!isReliable) return UNDETERMINED;
  return {
    cameras: camerasOf(scene, [focal, focal]),
    source: "estimated",
    centreSource,
    uncertainty,
  };
}

/** Drops the matches that lie farthest from the dominant plane. */
function trimParallax(matches: PointSet): PointSet {
  const plane = fitRobustly(homography, matches);
  if (!plane) return matches;
  const distances = residualsTo("homography", plane.parameters, matches);
  const limit = distances.toSorted()[Math.floor((1 - TRIMMED_SHARE) * matches.count)];
  return selectRows(
    matches,
    rowsWhere(matches.count, (row) => distances[row] <= limit),
  );
}

/** σ₁ / σ₂ of K₂ᵀ F K₁, which is 1 for an essential matrix. */
function essentialError(f: readonly number[], cameras: Cameras): number {
  const [max, middle] = singularValues(
    product(transpose(cameraMatrix(cameras[1])), f, cameraMatrix(cameras[0])),
  );
  return max / middle;
}

/** σ₁ / σ₃ of K₂⁻¹ H K₁, which is 1 for a rotation. */
function rotationError(h: readonly number[], cameras: Cameras): number {
  const [max, , min] = singularValues(
    product(inverseCameraMatrix(cameras[1]), h, cameraMatrix(cameras[0])),
  );
  return max / min;
}

function singularValues(m: number[]): number[] {
  return new SingularValueDecomposition(Matrix.from1DArray(3, 3, m)).diagonal;
}
