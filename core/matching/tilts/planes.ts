/**
 * Verifies a seed: both photos are warped to a common view, in which a real plane matches as an
 * easy pair does.
 */
import { polygonContains, polygonHull } from "d3-polygon";
import { type Matrix3, multiply } from "../../geometry/matrix3.ts";
import { MODELS } from "../../geometry/models.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { invertHomography, transfer } from "../../geometry/two-view.ts";
import type { Size } from "../../image.ts";
import { centreOf, pointsFromRows, pointsToRows } from "../../points.ts";
import { Random } from "../../random.ts";
import { areDistinct } from "../coherence.ts";
import { isScaleAndAngleConsistent } from "../features.ts";
import {
  invertMap,
  jacobianOf,
  multiplyMaps,
  type Point,
  principalAxes,
  rotationMap,
  scaleFactorOf,
} from "../linear-map.ts";
import { matchKeypoints } from "../match.ts";
import { type Matches, toMatches } from "../matches.ts";
import type { MatchSettings } from "../settings.ts";
import type { Seed } from "./seeds.ts";
import type { ViewKeypoints } from "./tentative-matches.ts";
import { type View, viewAround } from "./views.ts";

/** The overlap is computed on a grid of this many cells a side. */
const GRID = 48;

/** It may extend beyond the second photo by this share of a side, since a seed is approximate. */
const MARGIN = 0.1;

/** Photos whose scales differ by more than this along any direction share no features. */
const MAX_SCALE_CHANGE = 40;

/** Upsampling the coarser photo gives more keypoints, and locates them better. */
const MAX_UPSAMPLING = 1.5;

/**
 * Two views in which the seed's plane looks the same. Along each direction they have about the
 * resolution of the photo that is coarser there. Null if the seed is a reflection or leaves no
 * overlap.
 */
export function alignedViews(
  sizes: readonly Size[],
  { homography, centre }: Seed,
): [View, View] | null {
  const jacobian = jacobianOf(homography, centre);
  const { major, minor, angle } = principalAxes(invertMap(jacobian));
  if (!(scaleFactorOf(jacobian) > 0 && major < MAX_SCALE_CHANGE && minor > 1 / MAX_SCALE_CHANGE))
    return null;
  const oriented = Array.from(
    homography,
    (entry) => entry * Math.sign(depthAt(homography, centre)),
  );
  const overlap = overlapOf(sizes, oriented);
  if (overlap.length === 0) return null;
  const [along, across] = [major, minor].map((downscale) =>
    Math.min(1, MAX_UPSAMPLING / downscale),
  );
  const first = viewAround(overlap, multiplyMaps([along, 0, 0, across], rotationMap(-angle)));
  return [first, { ...first, toSource: multiply(oriented, first.toSource) }];
}

function depthAt(h: Matrix3, [x, y]: Point): number {
  return h[6] * x + h[7] * y + h[8];
}

/** The corners of the first photo's cells that show in the second. */
function overlapOf([first, second]: readonly Size[], homography: Matrix3): Point[] {
  const at = (column: number, row: number): Point => [
    (column * (first.width - 1)) / GRID,
    (row * (first.height - 1)) / GRID,
  ];
  const corners: Point[] = [];
  for (let row = 0; row < GRID; row++) {
    for (let column = 0; column < GRID; column++) {
      const middle = at(column + 0.5, row + 0.5);
      const [x, y] = transfer(homography, ...middle);
      const offCentre = Math.max(
        Math.abs(x / second.width - 0.5),
        Math.abs(y / second.height - 0.5),
      );
      if (depthAt(homography, middle) <= 0 || offCentre > 0.5 + MARGIN) continue;
      corners.push(
        at(column, row),
        at(column + 1, row),
        at(column, row + 1),
        at(column + 1, row + 1),
      );
    }
  }
  return corners;
}

/**
 * A match may deviate from the seed by tolerance + slope · its distance from the seed's centre, in
 * view pixels.
 */
const [SEED_TOLERANCE, SEED_TOLERANCE_SLOPE] = [10, 0.4];

/** The transfer error of an inlier, in view pixels. */
const INLIER_THRESHOLD = 2.5;

/** Draws an all-inlier sample with 99% confidence at an inlier ratio of 1/3. */
const RANSAC_ITERATIONS = 400;

type Row = readonly number[];

/**
 * A seed with its homography refitted to the matches. Coordinates are those of the source images.
 */
export interface VerifiedPlane extends Seed {
  /** All matches of the aligned views, outliers included. */
  readonly matches: Matches;
  /** The homography's inliers, without duplicates. */
  readonly inliers: readonly Row[];
}

export function verifySeed(
  [first, second]: readonly ViewKeypoints[],
  seed: Seed,
  settings: MatchSettings,
): VerifiedPlane | null {
  const keypointMatches = matchKeypoints(first, second, settings);
  const consistent = keypointMatches.filter(({ from, to }) =>
    isScaleAndAngleConsistent(
      second.scales[to] / first.scales[from],
      second.angles[to] - first.angles[from],
    ),
  );
  const intoView = invertHomography(first.view.toSource);
  const [x, y] = transfer(intoView, ...seed.centre);
  const near = pointsToRows(toMatches(first, second, consistent).points).filter(
    ([x1, y1, x2, y2]) =>
      Math.hypot(x2 - x1, y2 - y1) <
      SEED_TOLERANCE + SEED_TOLERANCE_SLOPE * Math.hypot(x1 - x, y1 - y),
  );
  const consensus = consensusOf(near, Math.max(first.view.width, first.view.height));
  const fitted = fitRobustly(MODELS.homography, pointsFromRows(consensus, 4));
  if (!fitted) return null;

  const toSources = ([x1, y1, x2, y2]: Row): Row => [
    ...transfer(first.view.toSource, x1, y1),
    ...transfer(second.view.toSource, x2, y2),
  ];
  const distinct: Row[] = [];
  for (const row of near) {
    if (
      isInlier(fitted.parameters, row, INLIER_THRESHOLD) &&
      distinct.every((it) => areDistinct(it, row))
    )
      distinct.push(row);
  }
  if (distinct.length === 0) return null;
  const inliers = distinct.map(toSources);
  const [centreX, centreY] = centreOf(pointsFromRows(inliers, 4), [...inliers.keys()]);
  const { points, scores } = toMatches(first, second, keypointMatches);
  return {
    homography: multiply(second.view.toSource, multiply(fitted.parameters, intoView)),
    centre: [centreX, centreY],
    matches: { points: pointsFromRows(pointsToRows(points).map(toSources), 4), scores },
    inliers,
  };
}

function isInlier(homography: Matrix3, row: Row, threshold: number): boolean {
  const [x, y] = transfer(homography, row[0], row[1]);
  return (x - row[2]) ** 2 + (y - row[3]) ** 2 < threshold ** 2;
}

/**
 * The largest consensus set of a homography, by RANSAC. Coordinates are divided by `unit` for
 * conditioning.
 */
function consensusOf(rows: readonly Row[], unit: number): Row[] {
  const model = MODELS.homography;
  const scaled = rows.map((row) => row.map((value) => value / unit));
  const points = pointsFromRows(scaled, 4);
  const random = new Random(0);
  let best: Row[] = [];
  for (let drawn = 0; drawn < RANSAC_ITERATIONS && rows.length > model.sampleSize; drawn++) {
    const sample = Int32Array.from({ length: model.sampleSize }, () => random.below(rows.length));
    for (const homography of model.solveMinimal(points, sample)) {
      const candidates = rows.filter((_, row) =>
        isInlier(homography, scaled[row], INLIER_THRESHOLD / unit),
      );
      if (candidates.length > best.length) best = candidates;
    }
  }
  return best;
}

/**
 * Tests whether either end of a match lies in the convex hull of a plane's inliers. A second plane
 * there would be the same one again, or a repeated-pattern mismatch.
 */
export function insideInlierHulls(
  planes: readonly VerifiedPlane[],
): (row: readonly number[]) => boolean {
  const hulls = planes.flatMap(({ inliers }) =>
    [0, 2].map((x) => ({ x, hull: polygonHull(inliers.map((row) => [row[x], row[x + 1]])) })),
  );
  return (row) => hulls.some(({ x, hull }) => hull && polygonContains(hull, [row[x], row[x + 1]]));
}
