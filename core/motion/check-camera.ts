/**
 * Does the stated camera explain the matches as well as the best one that they allow? If not, each
 * model of `camera-models.ts` is fitted with its own pose, and weighed by its posterior probability.
 * Without a stated focal length the same comparison estimates one.
 *
 * Two views constrain only two intrinsics beside the distortion, so several models may fit alike.
 * Their disagreement is then part of the pose's uncertainty.
 */
import { homography } from "../geometry/homography.ts";
import { fitRobustly } from "../geometry/robust-fit.ts";
import type { View } from "../geometry/views.ts";
import type { PointSet } from "../points.ts";
import { camerasOf, centreSourceOf, statedCalibration } from "./calibration.ts";
import { type Camera, PROJECTIONS } from "./camera.ts";
import {
  type CameraModel,
  cameraModels,
  type Departure,
  DEPARTURES,
  type Extension,
  EXTENSIONS,
  LOOSE_TERMS,
  MOST_GENERAL,
} from "./camera-models.ts";
import {
  type Body,
  posesApart,
  pureRotation,
  resolveCheirality,
  showsParallax,
  translatingPoses,
} from "./find-pose.ts";
import { type Intrinsics, intrinsicsOf } from "./intrinsics.ts";
import {
  correlatedShare,
  focalDeviation,
  geometryOf,
  NINE_IN_TEN,
  poseDeviation,
  type PoseEstimate,
  refineGeometry,
} from "./refine-pose.ts";
import { degreesApart } from "../geometry/rotation.ts";
import type { Calibration, Scene } from "./scene.ts";
import { subsample } from "./structure-matches.ts";
import { focalLengthWords } from "./wording.ts";

export interface CheckedCamera {
  readonly calibration: Calibration;
  /** The chosen model, as fitted. */
  readonly intrinsics: Intrinsics;
  /** Degrees: the standard deviation that the other models add to this one's pose. */
  readonly disagreement: number;
  /** If it replaces the stated camera but leaves the pose open: that, as a sentence. */
  readonly refusal?: string;
}

interface Fit extends CameraModel {
  readonly estimate: PoseEstimate;
}

interface WeighedFit extends Fit {
  readonly probability: number;
}

/** With this many matches, the unknown intrinsics limit the accuracy and the noise does not. */
const ROWS = 300;
/** Nats. If the most general camera gains less, no extension can overcome its odds. */
const MIN_GAIN = 4;
/** The stated camera is kept unless its posterior probability is lower. */
const REJECTED = 0.01;
/** Where no focal length is stated, an estimate with a larger relative deviation is withheld. */
const MAX_FOCAL_DEVIATION = 0.04;
/** Degrees. A camera replaces the stated one only if it leaves the pose a smaller deviation. */
const MAX_POSE_DEVIATION = 5;
/** A turn, and a parallax in half diagonals, that are too small to tell a focal length. */
const SMALL_MOVE = { degrees: 3, parallax: 0.008 };
/** In half diagonals. A longer lens sees under 80° from corner to corner, and is no fisheye. */
const MAX_FISHEYE_FOCAL = 1.4;
/** In half diagonals: wider than any fisheye. A shorter focal length was given in millimetres. */
const MIN_FOCAL = 0.2;

/** Fully correlated noise divides the log-likelihoods by this, and multiplies an estimate's variance. */
const CORRELATION_FACTOR = 2;
/** These make the focal length an estimate. */
/** Close frames of a video say nothing of the focal length. This shows it in a tenth of the time. */
function barelyMoved({ intrinsics }: CameraModel, { matches }: Body): boolean {
  const { state, noise } = pureRotation(subsample(matches, ROWS / 5), intrinsics);
  const { radius } = intrinsics.mean[0];
  return degreesApart(state.rotation) < SMALL_MOVE.degrees && noise < SMALL_MOVE.parallax * radius;
}

const CHANGES_FOCAL: readonly Departure[] = ["focal", "resized", "zoom", "several"];
/** With these a rotation can give nearly any homography. */
const MIMICS: readonly Departure[] = ["crop", "shutter", "several"];
/** A rotation's noise over a free homography's: below the first it fits better, below the second as well. */
const NOISE_RATIO = { better: 0.8, equal: 1.15 };
/** Below these, a rotation with another focal length looks the same as a move before a wall. */
const TELLING = { degrees: 5, matches: 100 };

/** Without a `body` that moves, a stated camera passes unchecked. A string says why there is none. */
export function checkCamera(scene: Scene, body: Body | null): CheckedCamera | string {
  const claimed = statedCalibration(scene);
  const stated = claimed?.cameras.every(({ focal, radius }) => focal > MIN_FOCAL * radius)
    ? claimed
    : null;
  const unknown = claimed
    ? `A focal length of ${focalLengthWords(claimed)} is too short: it counts in pixels, not in millimetres`
    : "The focal length is not known";
  const [first, second] = camerasOf(scene, [1, 1]);
  if (!stated && first.radius !== second.radius) {
    return `${unknown}, and photos of different sizes need not share one, so it is not estimated.`;
  }
  const undetermined = `${unknown}, and these matches do not determine it.`;
  const models = cameraModels(scene, stated);
  if (!stated && body && barelyMoved(models[0], body)) return undetermined;
  const fits = body ? compareModels(models, body) : [];
  if (fits.length === 0) {
    const { intrinsics } = models[0];
    return stated ? { calibration: stated, intrinsics, disagreement: 0 } : undetermined;
  }

  const kept = fits.find(
    (fit) => stated && fit.departures.length === 0 && fit.probability > REJECTED,
  );
  const chosen = kept ?? fits[0];
  const { intrinsics } = chosen.estimate.state;
  const { disagreement, uncertainty } = spreadAround(chosen, fits);
  if (stated && kept) return { calibration: stated, intrinsics, disagreement };

  const causes = chosen.departures.map((departure) => DEPARTURES[departure]).join(" and ");
  const estimated: Calibration = {
    cameras: estimatedCameras(chosen),
    source: "estimated",
    centreSource: centreSourceOf(scene),
    uncertainty,
  };
  if (!stated) {
    if (!(uncertainty < MAX_FOCAL_DEVIATION))
      return undetermined + (causes && ` They suggest ${causes}.`);
    const notes = [
      ...(claimed ? [`${unknown}. An estimate is used.`] : []),
      ...(causes ? [`The matches show ${causes}, so a corrected camera is used.`] : []),
    ];
    return {
      calibration: { ...estimated, ...(notes.length > 0 && { correction: notes.join(" ") }) },
      intrinsics,
      disagreement,
    };
  }
  const origin = stated.source === "exif" ? "EXIF's" : "the given";
  const misfit = `The matches do not fit a pinhole camera with ${origin} focal length of ${focalLengthWords(stated)}`;
  const correction = `${misfit}. They show ${causes}, so a corrected camera is used.`;
  const refusal = `${misfit}, and do not determine a better one. They suggest ${causes}.`;
  const isSound = Math.hypot(disagreement, poseDeviation(chosen.estimate)) < MAX_POSE_DEVIATION;
  const keepsFocal = chosen.departures.every((departure) => !CHANGES_FOCAL.includes(departure));
  return {
    calibration: { ...(keepsFocal ? stated : estimated), correction },
    intrinsics,
    disagreement,
    ...(!isSound && { refusal }),
  };
}

/** The model's cameras with its fitted focal lengths. Unless it zooms, both change by one factor. */
function estimatedCameras({ departures, estimate }: Fit): Calibration["cameras"] {
  const { mean, cameras } = estimate.state.intrinsics;
  const factors = cameras.map(({ focal }, view) => focal / mean[view].focal);
  const zooms = departures.includes("zoom") || departures.includes("several");
  const cameraOf = (view: View): Camera => ({
    ...mean[view],
    focal: mean[view].focal * (zooms ? factors[view] : Math.sqrt(factors[0] * factors[1])),
  });
  return [cameraOf(0), cameraOf(1)];
}

/**
 * How far the models lie from the chosen one, in the pose and in the focal length: the standard
 * deviation of a Gaussian that has the same 90th percentile.
 */
function spreadAround(
  chosen: Fit,
  fits: readonly WeighedFit[],
): { disagreement: number; uncertainty: number } {
  const percentile = (distanceOf: (it: PoseEstimate) => number): number => {
    const farthestFirst = fits
      .map(({ estimate, probability }) => ({ probability, distance: distanceOf(estimate) }))
      .sort((a, b) => b.distance - a.distance);
    let tail = 0;
    return (
      farthestFirst.find(({ probability }) => (tail += probability) > 0.1)?.distance ?? Infinity
    );
  };
  const ours = chosen.estimate;
  const focalOf = ({ state }: PoseEstimate): number => state.intrinsics.cameras[0].focal;
  return {
    disagreement: percentile((it) =>
      it === ours ? 0 : posesApart(it.state, ours.state) / NINE_IN_TEN + poseDeviation(it),
    ),
    uncertainty:
      Math.sqrt(discountOf(ours)) *
      percentile((it) =>
        Math.hypot(Math.log(focalOf(it) / focalOf(ours)) / NINE_IN_TEN, focalDeviation(it)),
      ),
  };
}

/**
 * The fits of a camera that translated, or of one that only rotated. The two have different
 * residuals, so the test for parallax chooses between them and not the evidence.
 */
function compareModels(models: readonly CameraModel[], whole: Body): WeighedFit[] {
  const matches = subsample(whole.matches, ROWS);
  const plane = fitRobustly(homography, matches);
  const body = { homographies: plane ? [plane.parameters] : [], ...whole, matches };
  const translating = fitModels(models, matches, (it) => translatingPoses(body, it).at(0));
  const best = translating.at(0);
  if (best && hasParallaxUnderAnyLens(best.estimate, models, matches)) return translating;
  const rotating = fitModels(models, matches, (it) => pureRotation(matches, it));
  const isRotation =
    !best ||
    (!showsParallax(rotating[0].estimate, best.estimate, matches) &&
      !mimicsPlane(rotating[0], plane?.scale ?? Infinity, matches.count));
  return isRotation ? rotating : translating;
}

/** True of most scenes, which spares fitting every model as a rotation. */
function hasParallaxUnderAnyLens(
  translating: PoseEstimate,
  models: readonly CameraModel[],
  matches: PointSet,
): boolean {
  const few = subsample(matches, ROWS / 3);
  return PROJECTIONS.every((projection) => {
    const cameras = models.find((it) => it.intrinsics.mean[0].projection === projection)?.intrinsics
      .mean;
    return (
      !cameras ||
      showsParallax(pureRotation(few, intrinsicsOf(cameras, LOOSE_TERMS)), translating, matches)
    );
  });
}

/** Whether a rotation fits only because its camera was bent to imitate a plane's homography. */
function mimicsPlane({ departures, estimate }: Fit, planeNoise: number, count: number): boolean {
  if (departures.length === 0) return false;
  if (departures.some((departure) => MIMICS.includes(departure))) return true;
  const isTelling =
    degreesApart(estimate.state.rotation) > TELLING.degrees && count >= TELLING.matches;
  return estimate.noise > planeNoise * (isTelling ? NOISE_RATIO.equal : NOISE_RATIO.better);
}

/** The most probable first. `solve` finds the pose for given intrinsics, if there is one. */
function fitModels(
  models: readonly CameraModel[],
  matches: PointSet,
  solve: (intrinsics: Intrinsics) => PoseEstimate | undefined,
): WeighedFit[] {
  const fit = (model: CameraModel): Fit | [] => {
    const estimate = solve(model.intrinsics);
    return estimate && isPlausible(estimate) ? { ...model, estimate } : [];
  };
  const bases = weigh(models.flatMap(fit), matches);
  if (bases.length === 0) return [];
  const general = extend(bases[0], MOST_GENERAL, matches);
  const cost = ({ estimate }: Fit): number =>
    resolveCheirality(estimate, matches, general.estimate.noise).total +
    Math.hypot(...estimate.state.intrinsics.values) ** 2 / 2;
  if (cost(bases[0]) - cost(general) < MIN_GAIN && bases[0].departures.length === 0) return bases;

  const plain = bases.find(({ departures }) => departures.length === 0);
  const extended = bases
    .filter((base) => base === bases[0] || base === plain)
    .flatMap((base) => EXTENSIONS.map((extension) => extend(base, extension, matches)));
  return weigh([...bases, ...extended, general], matches);
}

function isPlausible({ state }: PoseEstimate): boolean {
  const [{ projection, focal, radius }] = state.intrinsics.cameras;
  return projection !== "fisheye" || focal < MAX_FISHEYE_FOCAL * radius;
}

function extend(base: Fit, { departure, odds, terms }: Extension, matches: PointSet): Fit {
  const { state } = base.estimate;
  const { mean, terms: own, values } = state.intrinsics;
  const intrinsics = intrinsicsOf(mean, [...own, ...terms], values);
  return {
    departures: [...base.departures, departure],
    odds: base.odds * odds,
    intrinsics,
    estimate: refineGeometry(geometryOf(state, intrinsics), matches),
  };
}

/** Posterior probabilities, with the likelihoods of all fits taken at the least noise. */
function weigh(fits: readonly Fit[], matches: PointSet): WeighedFit[] {
  const noise = Math.min(...fits.map(({ estimate }) => estimate.noise));
  const discount = Math.min(...fits.map(({ estimate }) => discountOf(estimate)));
  const scored = fits
    .map((fit) => {
      const { estimate, total } = resolveCheirality(fit.estimate, matches, noise);
      return {
        fit: { ...fit, estimate },
        cost: total / discount + estimate.complexity - Math.log(fit.odds),
      };
    })
    .sort((a, b) => a.cost - b.cost);
  const odds = scored.map(({ cost }) => Math.exp(scored[0].cost - cost));
  const sum = odds.reduce((all, each) => all + each, 0);
  return scored.map(({ fit }, i) => ({ ...fit, probability: odds[i] / sum }));
}

/** Correlated noise can be fitted by a wrong camera, so blurred photos are weaker evidence. */
function discountOf(estimate: PoseEstimate): number {
  return Math.max(1, CORRELATION_FACTOR * correlatedShare(estimate));
}
