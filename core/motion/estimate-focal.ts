/** One focal length for both photos, from the matches alone, where they determine it. */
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
import { refinePoses, refutes, trialPoses } from "./find-pose.ts";
import { deviationOf } from "./least-squares.ts";
import { type Part, pooled, standsStill, thinned } from "./parts.ts";
import { adjustedCameras, AS_STATED, LENS_SLACK, type Slack, strainOf } from "./rig.ts";
import { product } from "./rotation.ts";
import type { Calibration, Scene } from "./scene.ts";
import { TRIAL_ROWS } from "./tuning.ts";

/** In half diagonals: from a 13 mm lens to a 260 mm one, in the terms of 35 mm film. */
const RANGE = { least: 0.6, most: 12, steps: 24 };
/** The focal length is all but free. Focusing changes it by about 1% from one photo to the next. */
const SLACK: Slack = { ...LENS_SLACK, focal: 1, zoom: 0.01 };
/** An estimate whose standard deviation is a greater share than this is withheld. */
const LEAST_SURE = 0.04;
/** So is one that strains the optics by more deviations: the lens was zoomed, or a photo cropped. */
const MOST_STRAIN = 2;
/** The deviation sees only one minimum, so these multiples of the estimate must fit clearly worse. */
const RIVALS = [0.5, 2];
/** Matches enough for an estimate that the lens's unknowns limit, and not the noise. */
const ROWS = 500;

/** Before a flat front a few matches would decide the estimate, and repeated windows make just those wrong. */
const DEEPEST_SHARE = 0.1;

const UNDETERMINED = "these matches do not determine it";

/** The estimate, or why there is none, for `withoutFocal`. */
export function estimateFocal(scene: Scene, parts: readonly Part[]): Calibration | string {
  const centreSource = centreSourceOf(scene);
  const [first, second] = camerasOf(scene, [1, 1]);
  if (centreSource === "photo" && first.radius !== second.radius) {
    return "photos of different sizes need not share one, so it is not estimated";
  }
  const moving = parts.filter((part) => !standsStill(part));
  const matches = withoutDeepest(
    thinned(pooled(scene.model === "homography" ? moving : moving.slice(0, 1)), ROWS),
  );
  const fitted = fitModel("fundamental", matches, sampleOfRows(matches.count, TRIAL_ROWS));
  if (!fitted?.simplestMotion) return UNDETERMINED;

  const { kind, matrix } = fitted.simplestMotion;
  const isSolid = hasParallax(kind);
  // Anything simpler has no perspective, and would look the same through any lens.
  if (kind !== "fundamental" && kind !== "homography") return UNDETERMINED;
  const cameras = Array.from({ length: RANGE.steps + 1 }, (_, step) => {
    const focal = first.radius * RANGE.least * (RANGE.most / RANGE.least) ** (step / RANGE.steps);
    const both = camerasOf(scene, [focal, focal]);
    return { both, flaw: isSolid ? flawAsEssential(matrix, both) : flawAsTurn(matrix, both) };
  }).reduce((best, one) => (one.flaw < best.flaw ? one : best)).both;

  const body = isSolid
    ? { matches, fundamental: matrix, homographies: [] }
    : { matches, homographies: [matrix] };
  const [trial] = trialPoses(body, { cameras, optics: AS_STATED }, SLACK);
  // The homography of a plane has a reading for every focal length. That of a turn has not.
  if (!isSolid && trial.state.direction) return "one plane does not determine it";
  const [solution] = refinePoses([trial], matches, SLACK);
  const { state } = solution;
  const uncertainty = deviationOf(solution, state.direction ? 5 : 3, 1);
  const focal = Math.sqrt(adjustedCameras(state).reduce((all, { focal }) => all * focal, 1));
  const beatsRival = (factor: number): boolean => {
    const lens = { cameras: camerasOf(scene, [factor * focal, factor * focal]), optics: AS_STATED };
    return refutes(solution, trialPoses({ matches, fundamental: matrix }, lens, {})[0], matches);
  };
  const isSound =
    uncertainty < LEAST_SURE &&
    focal > RANGE.least * first.radius &&
    focal < RANGE.most * first.radius &&
    strainOf(solution, SLACK, fitted.scale) < MOST_STRAIN &&
    (!isSolid || RIVALS.every(beatsRival));
  if (!isSound) return UNDETERMINED;
  return {
    cameras: camerasOf(scene, [focal, focal]),
    source: "estimated",
    centreSource,
    uncertainty,
  };
}

/** Less the matches that lie farthest from the dominant plane. */
function withoutDeepest(matches: PointSet): PointSet {
  const plane = fitRobustly(homography, matches);
  if (!plane) return matches;
  const distances = residualsTo("homography", plane.parameters, matches);
  const limit = distances.toSorted()[Math.floor((1 - DEEPEST_SHARE) * matches.count)];
  return selectRows(
    matches,
    rowsWhere(matches.count, (row) => distances[row] <= limit),
  );
}

/** An essential matrix has two equal singular values. */
function flawAsEssential(f: readonly number[], cameras: Cameras): number {
  const [most, middle] = singularValues(
    product(transpose(cameraMatrix(cameras[1])), f, cameraMatrix(cameras[0])),
  );
  return most / middle;
}

/** A rotation has three. */
function flawAsTurn(h: readonly number[], cameras: Cameras): number {
  const [most, , least] = singularValues(
    product(inverseCameraMatrix(cameras[1]), h, cameraMatrix(cameras[0])),
  );
  return most / least;
}

function singularValues(m: number[]): number[] {
  return new SingularValueDecomposition(Matrix.from1DArray(3, 3, m)).diagonal;
}
