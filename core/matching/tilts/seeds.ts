/**
 * Seeds are affine hypotheses for a plane. One match of affine frames gives a rough affine map by
 * itself, and correct matches nearby agree with it in both position and shape.
 */
import type { Matrix3 } from "../../geometry/matrix3.ts";
import {
  affineMap,
  applyMap,
  divideMaps,
  invertMap,
  type LinearMap,
  multiplyMaps,
  type Point,
} from "../linear-map.ts";
import type { FrameMatch } from "./tentative-matches.ts";

/** The neighbourhood of a central match. All lengths here are in units of its keypoint's scale. */
const RADIUS = 50;

/**
 * Inlier threshold = THRESHOLD + slope · distance, with one slope for the rough map and one for a
 * fitted map.
 */
const [THRESHOLD, ROUGH_SLOPE, FITTED_SLOPE] = [1, 0.4, 0.1];

/** The limit on ‖A₀⁻¹ A − I‖, between a match's own linear map A and the central match's A₀. */
const MAX_SHAPE_ERROR = 0.8;

/**
 * In the fit a match's own linear map weighs as much as points this far apart, which regularises
 * collinear matches.
 */
const SHAPE_WEIGHT = 3;

/** Closer matches are one feature, detected in several views. */
const DUPLICATE_RADIUS = 3;

/** To save time, the inliers of a seed with this many distinct ones are not tried as centres. */
const AMPLE_INLIERS = 30;

export interface Seed {
  /** From the first source image to the second. */
  readonly homography: Matrix3;
  /** The point of the first image where it is most accurate. */
  readonly centre: Point;
}

/** A match in the coordinates of the central match's two frames. */
interface LocalMatch {
  readonly index: number;
  readonly from: Point;
  readonly to: Point;
  readonly shape: LinearMap;
}

interface AffineMap {
  readonly linear: LinearMap;
  readonly from: Point;
  readonly to: Point;
}

const IDENTITY: LinearMap = [1, 0, 0, 1];

/** The seeds with the most distinct inliers, best first. No two share an inlier. */
export function findSeeds(pairs: readonly FrameMatch[], minInliers: number): Seed[] {
  const positions = Float64Array.from(pairs.flatMap(([a, b]) => [...a.centre, ...b.centre]));
  const maps = pairs.map(([a, b]) => divideMaps(b.frame, a.frame));
  const explained = new Set<number>();
  const groups = pairs.flatMap((pair, at) => {
    if (explained.has(at)) return [];
    const rough = roughInliersOf(pair, positions, maps);
    if (rough.length < minInliers) return [];
    const first = fitAffine(rough);
    const inliers = rough.filter((match) => isInlier(match, first));
    const distinct = countDistinct(inliers);
    if (distinct >= AMPLE_INLIERS) for (const { index } of inliers) explained.add(index);
    return distinct < minInliers ? [] : [{ pair, rough, inliers, distinct }];
  });

  const used = new Set<number>();
  const seeds: Seed[] = [];
  for (const { pair, rough, inliers } of groups.sort((a, b) => b.distinct - a.distinct)) {
    if (inliers.some(({ index }) => used.has(index))) continue;
    for (const { index } of rough) used.add(index);
    seeds.push(toSeed(pair, fitAffine(inliers)));
  }
  return seeds;
}

function roughInliersOf(
  [a, b]: FrameMatch,
  positions: Float64Array,
  maps: readonly LinearMap[],
): LocalMatch[] {
  const [intoFirst, intoSecond] = [invertMap(a.frame), invertMap(b.frame)];
  const matches: LocalMatch[] = [];
  for (const index of inliersByPosition([a, b], positions)) {
    const at = 4 * index;
    const from = applyMap(intoFirst, positions[at] - a.centre[0], positions[at + 1] - a.centre[1]);
    const to = applyMap(
      intoSecond,
      positions[at + 2] - b.centre[0],
      positions[at + 3] - b.centre[1],
    );
    const shape = multiplyMaps(intoSecond, multiplyMaps(maps[index], a.frame));
    const shapeError = (shape[0] - 1) ** 2 + shape[1] ** 2 + shape[2] ** 2 + (shape[3] - 1) ** 2;
    if (shapeError < MAX_SHAPE_ERROR ** 2) matches.push({ index, from, to, shape });
  }
  return matches;
}

/**
 * The neighbours whose positions fit the rough map. It runs for every two matches, so it avoids
 * allocation.
 */
function inliersByPosition([a, b]: FrameMatch, positions: Float64Array): number[] {
  const [p, q, r, s] = invertMap(a.frame);
  const [e, f, g, h] = invertMap(b.frame);
  const [x1, y1] = a.centre;
  const [x2, y2] = b.centre;
  const found: number[] = [];
  for (let at = 0; at < positions.length; at += 4) {
    const u = p * (positions[at] - x1) + q * (positions[at + 1] - y1);
    const v = r * (positions[at] - x1) + s * (positions[at + 1] - y1);
    const errorU = e * (positions[at + 2] - x2) + f * (positions[at + 3] - y2) - u;
    const errorV = g * (positions[at + 2] - x2) + h * (positions[at + 3] - y2) - v;
    const distance = Math.sqrt(u * u + v * v);
    const threshold = THRESHOLD + ROUGH_SLOPE * distance;
    if (errorU * errorU + errorV * errorV < threshold * threshold && distance <= RADIUS)
      found.push(at / 4);
  }
  return found;
}

function isInlier({ from, to }: LocalMatch, map: AffineMap): boolean {
  const [x, y] = [from[0] - map.from[0], from[1] - map.from[1]];
  const [u, v] = applyMap(map.linear, x, y);
  const squaredError = (map.to[0] + u - to[0]) ** 2 + (map.to[1] + v - to[1]) ** 2;
  return squaredError < (THRESHOLD + FITTED_SLOPE * Math.sqrt(x * x + y * y)) ** 2;
}

/** Least squares over the matches' positions and shapes. */
function fitAffine(matches: readonly LocalMatch[]): AffineMap {
  const mean = (valueOf: (match: LocalMatch) => number): number =>
    matches.reduce((sum, match) => sum + valueOf(match), 0) / matches.length;
  const from: Point = [mean((it) => it.from[0]), mean((it) => it.from[1])];
  const to: Point = [mean((it) => it.to[0]), mean((it) => it.to[1])];
  const [scatter, crossScatter]: [number, number, number, number][] = [
    [0, 0, 0, 0],
    [0, 0, 0, 0],
  ];
  for (const match of matches) {
    for (let at = 0; at < 4; at++) {
      const [row, offset] = [at >> 1, match.from[at & 1] - from[at & 1]];
      scatter[at] += (match.from[row] - from[row]) * offset + SHAPE_WEIGHT ** 2 * IDENTITY[at];
      crossScatter[at] += (match.to[row] - to[row]) * offset + SHAPE_WEIGHT ** 2 * match.shape[at];
    }
  }
  return { linear: divideMaps(crossScatter, scatter), from, to };
}

function countDistinct(matches: readonly LocalMatch[]): number {
  const distinct: Point[] = [];
  for (const { from } of matches) {
    const isNew = distinct.every(
      (it) => (it[0] - from[0]) ** 2 + (it[1] - from[1]) ** 2 > DUPLICATE_RADIUS ** 2,
    );
    if (isNew) distinct.push(from);
  }
  return distinct.length;
}

function toSeed(pair: FrameMatch, { linear, from, to }: AffineMap): Seed {
  const [centre, image] = [from, to].map((position, photo): Point => {
    const [x, y] = applyMap(pair[photo].frame, ...position);
    return [pair[photo].centre[0] + x, pair[photo].centre[1] + y];
  });
  const map = divideMaps(multiplyMaps(pair[1].frame, linear), pair[0].frame);
  return { homography: affineMap(map, centre, image), centre };
}
