/**
 * Guided matching for one structure (Hartley and Zisserman, section 4.8). A keypoint is compared
 * only with those around its predicted position, so a repeated pattern elsewhere no longer makes it
 * fail the ratio test.
 */
import KDBush from "kdbush";
import { residualsTo } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import { transfer } from "../geometry/two-view.ts";
import { pointsFromRows } from "../points.ts";
import { distanceRatio, type Features, isScaleAndAngleConsistent } from "./features.ts";
import {
  applyMap,
  divideMaps,
  invertMap,
  jacobianOf,
  type LinearMap,
  type Point,
  scaleFactorOf,
} from "./linear-map.ts";
import { type KeypointMatch, positionOf } from "./matches.ts";

/** A keypoint is searched for within this many mean inlier spacings of a structure's inliers… */
const RADIUS_IN_SPACINGS = 2;

/** …or, if they are dense, within this many working pixels. */
const MIN_SEARCH_RADIUS = 24;

/**
 * Parallax may displace a point from its affine prediction by this share of its distance from the
 * nearest inlier.
 */
const PARALLAX_SHARE = 0.4;

type Row = readonly number[];

interface GuidingStructure {
  readonly model: ModelName;
  readonly fitted: FittedModel;
  readonly inliers: readonly Row[];
}

export interface Prediction {
  readonly position: Point;
  /** Pixels. How far the unknown depth may displace the point from `position`. */
  readonly uncertainty: number;
  readonly map: LinearMap;
}

/**
 * Predicts where a point of the first photo lies in the second. Null if it is far from all inliers.
 */
export type Predictor = (point: Point) => Prediction | null;

/** Pixels. How far from its inliers a structure is searched for. */
export function searchRadiusOf(inliers: readonly Row[], pixelSize: number): number {
  // A uniform distribution over a w × h rectangle has √det(covariance) = w h / 12.
  const spacing = Math.sqrt((12 * scaleFactorOf(covariance(inliers, 0))) / inliers.length) || 0;
  return Math.max(RADIUS_IN_SPACINGS * spacing, MIN_SEARCH_RADIUS * pixelSize);
}

export function predictorOf(structure: GuidingStructure, searchRadius: number): Predictor {
  const { inliers } = structure;
  const meanMap = divideMaps(covariance(inliers, 2), covariance(inliers, 0));
  const index = indexPoints(inliers.length, (inlier) => [inliers[inlier][0], inliers[inlier][1]]);

  return (point) => {
    const [x, y] = point;
    const near = index.within(x, y, searchRadius).map((inlier) => inliers[inlier]);
    if (near.length === 0) return null;
    if (structure.model === "homography") {
      const h = structure.fitted.parameters;
      return { position: transfer(h, x, y), uncertainty: 0, map: jacobianOf(h, point) };
    }
    const squaredDistanceTo = ([x1, y1]: Row): number => (x1 - x) ** 2 + (y1 - y) ** 2;
    const [x1, y1, x2, y2] = near.reduce((a, b) =>
      squaredDistanceTo(b) < squaredDistanceTo(a) ? b : a,
    );
    const [dx, dy] = applyMap(meanMap, x - x1, y - y1);
    return {
      position: [x2 + dx, y2 + dy],
      uncertainty: PARALLAX_SHARE * Math.hypot(dx, dy),
      map: meanMap,
    };
  };
}

export function indexPoints(count: number, pointAt: (index: number) => Point): KDBush {
  const index = new KDBush(count);
  for (let at = 0; at < count; at++) index.add(...pointAt(at));
  return index.finish();
}

/** The cross-covariance of the point at `column` (0 or 2) with the point in the first photo. */
function covariance(rows: readonly Row[], column: number): LinearMap {
  const mean = (valueOf: (row: Row) => number): number =>
    rows.reduce((sum, row) => sum + valueOf(row), 0) / rows.length;
  const centre = [0, 1, 2, 3].map((axis) => mean((row) => row[axis]));
  const of = (a: number, b: number): number =>
    mean((row) => (row[a] - centre[a]) * (row[b] - centre[b]));
  return [of(column, 0), of(column, 1), of(column + 1, 0), of(column + 1, 1)];
}

/** The inlier threshold, in noise scales of the structure… */
const THRESHOLD_SCALES = 3;

/** …and its lower bound, in working pixels. */
const MIN_THRESHOLD = 0.75;

/** The ratio test runs over at least this many candidates, so that few pass by chance. */
const MIN_CANDIDATES = 40;

/** Lenient, because position, scale and orientation are tested too. */
const MAX_RATIO = 0.9;

/** Working pixels. Closer keypoints are the same point. */
export const DUPLICATE_RADIUS = 1.5;

export interface GuidedMatch {
  readonly from: number;
  readonly to: number;
  readonly row: readonly number[];
  /** The squared distance between the two descriptors. */
  readonly squaredDistance: number;
  /** From the structure's model, in pixels. */
  readonly residual: number;
}

/** Inliers of the model near their predicted positions. Several may share a keypoint. */
export function guidedMatches(
  first: Features,
  second: Features,
  { model, fitted, predict }: { model: ModelName; fitted: FittedModel; predict: Predictor },
): GuidedMatch[] {
  const threshold = Math.max(THRESHOLD_SCALES * fitted.scale, MIN_THRESHOLD * second.pixelSize);
  const index = indexPoints(second.count, (to) => positionOf(second, to));

  const keypointMatches: KeypointMatch[] = [];
  for (let from = 0; from < first.count; from++) {
    const predicted = predict(positionOf(first, from));
    if (!predicted || !Number.isFinite(predicted.position[0] + predicted.position[1])) continue;
    // The Sampson distance is split between both photos, but all the error may lie in the second.
    const radius = predicted.uncertainty + 2 * threshold;
    const plausible = index
      .within(...predicted.position, radius)
      .filter((to) => fitsPrediction(first, from, second, to, predicted));
    if (plausible.length === 0) continue;
    const nearest = nearestAmong(
      first,
      from,
      second,
      candidatesAround(predicted.position, radius, index),
    );
    if (nearest.score < MAX_RATIO && plausible.includes(nearest.to)) keypointMatches.push(nearest);
  }

  const rows = keypointMatches.map(({ from, to }) => [
    ...positionOf(first, from),
    ...positionOf(second, to),
  ]);
  const residuals = residualsTo(model, fitted.parameters, pointsFromRows(rows, 4));
  return keypointMatches.flatMap(({ from, to }, at) => {
    if (residuals[at] > threshold) return [];
    const squaredDistance = descriptorDistance(first, from, second, to);
    return [{ from, to, row: rows[at], squaredDistance, residual: residuals[at] }];
  });
}

function fitsPrediction(
  first: Features,
  from: number,
  second: Features,
  to: number,
  { map }: Prediction,
): boolean {
  const scaleError = second.scales[to] / (first.scales[from] * scaleFactorOf(map));
  // A keypoint's orientation is a gradient direction, which maps by the inverse transpose.
  const [a, b, c, d] = invertMap(map);
  const [cos, sin] = [Math.cos(first.angles[from]), Math.sin(first.angles[from])];
  const angleError = second.angles[to] - Math.atan2(b * cos + d * sin, a * cos + c * sin);
  return isScaleAndAngleConsistent(scaleError, angleError);
}

function candidatesAround(position: Point, radius: number, index: KDBush): number[] {
  const candidates = index.within(...position, radius);
  const isEnough = candidates.length >= Math.min(MIN_CANDIDATES, index.numItems);
  return isEnough ? candidates : candidatesAround(position, 2 * radius, index);
}

/** The nearest descriptor, and its ratio to the nearest at any other location. */
function nearestAmong(
  first: Features,
  from: number,
  second: Features,
  candidates: number[],
): KeypointMatch {
  const [best, ...rest] = candidates
    .map((to) => ({ to, squaredDistance: descriptorDistance(first, from, second, to) }))
    .sort((a, b) => a.squaredDistance - b.squaredDistance);
  const [x, y] = positionOf(second, best.to);
  const runnerUp = rest.find(({ to }) => {
    const [otherX, otherY] = positionOf(second, to);
    return Math.hypot(otherX - x, otherY - y) > DUPLICATE_RADIUS * second.pixelSize;
  });
  return {
    from,
    to: best.to,
    score: distanceRatio(first, best.squaredDistance, runnerUp?.squaredDistance ?? 0),
  };
}

/** The sum of squared differences. */
function descriptorDistance(first: Features, from: number, second: Features, to: number): number {
  const length = first.descriptorLength;
  let sum = 0;
  for (let byte = 0; byte < length; byte++) {
    const difference =
      first.descriptors[from * length + byte] - second.descriptors[to * length + byte];
    sum += difference * difference;
  }
  return sum;
}
