/**
 * More matches for one structure. A keypoint near it is compared only with those around the place
 * where the structure expects it, so look-alikes elsewhere no longer make it fail the ratio test.
 */
import type KDBush from "kdbush";
import { residualsTo } from "../geometry/fit-model.ts";
import { rowOf, selectRows, type PointSet } from "../points.ts";
import { distanceRatio, type Features } from "./features.ts";
import { guideOf, indexPoints, type Expectation, type GuidingStructure } from "./guide.ts";
import { invertMap, zoomOf, type Point } from "./linear-map.ts";
import { positionOf, toMatches, type Matches, type Pairing } from "./matches.ts";

/** A new match must lie within this many of the structure's scales of its model… */
const GATE_SCALES = 3;

/** …or, if the structure is very precise, within this many searched pixels. */
const LEAST_GATE = 0.75;

/** A match must win among at least this many keypoints, so that few win by chance. */
const FEWEST_RIVALS = 40;

/** The ratio test among the rivals. It is mild, because place, size and angle are tested too. */
const MOST_RATIO = 0.9;

/** How far a keypoint's size and angle may be from what the structure expects: a factor, radians. */
const [MOST_SIZE_ERROR, MOST_ANGLE_ERROR] = [1.6, Math.PI / 6];

/** Points closer than this many searched pixels are the same point. */
const SAME_POINT = 1.5;

/** Matches that agree with the structure's model, lie near its rows and are not yet in `points`. */
export function findMoreMatches(
  first: Features,
  second: Features,
  structure: GuidingStructure,
): Matches {
  const { model, fitted, points, rows } = structure;
  const gate = Math.max(GATE_SCALES * fitted.scale, LEAST_GATE * second.pixelSize);
  const guide = guideOf(structure, first.pixelSize);
  const index = indexPoints(second.count, (to) => positionOf(second, to));

  const pairings: Pairing[] = [];
  for (let from = 0; from < first.count; from++) {
    const expected = guide(positionOf(first, from));
    if (!expected || !Number.isFinite(expected.place[0] + expected.place[1])) continue;
    // A Sampson distance is shared between the photos; all of it may show in the second.
    const radius = expected.slack + 2 * gate;
    const plausible = index
      .within(...expected.place, radius)
      .filter((to) => looksAsExpected(first, from, second, to, expected));
    if (plausible.length === 0) continue;
    const pairing = bestOf(first, from, second, rivalsAround(expected.place, radius, index));
    if (pairing.score < MOST_RATIO && plausible.includes(pairing.to)) pairings.push(pairing);
  }

  const found = toMatches(first, second, pairings);
  const residuals = residualsTo(model, fitted.parameters, found.points);
  const near = [first, second].map(({ pixelSize }) => SAME_POINT * pixelSize);
  const [inAll, inStructure, inFound] = [points, selectRows(points, rows), found.points].map(
    (set) => sharingAnEnd(set, near),
  );
  const kept = Array.from(found.scores.keys()).filter((row) => {
    const match = rowOf(found.points, row);
    // Of new matches that share a point, the best comes first.
    const isBest = inFound(match)
      .flat()
      .every((other) => other >= row);
    const [atFirst, atSecond] = inAll(match);
    const isRepeat = atFirst.some((other) => atSecond.includes(other));
    return residuals[row] <= gate && isBest && !isRepeat && inStructure(match).flat().length === 0;
  });
  const scores = Float64Array.from(kept, (row) => found.scores[row]);
  return { points: selectRows(found.points, kept), scores };
}

function looksAsExpected(
  first: Features,
  from: number,
  second: Features,
  to: number,
  { map }: Expectation,
): boolean {
  const sizeError = Math.log(second.scales[to] / (first.scales[from] * zoomOf(map)));
  // A keypoint points along a gradient, and gradients map by the inverse transposed.
  const [a, b, c, d] = invertMap(map);
  const [cos, sin] = [Math.cos(first.angles[from]), Math.sin(first.angles[from])];
  const angleError = second.angles[to] - Math.atan2(b * cos + d * sin, a * cos + c * sin);
  return (
    Math.abs(sizeError) < Math.log(MOST_SIZE_ERROR) &&
    Math.cos(angleError) > Math.cos(MOST_ANGLE_ERROR)
  );
}

function rivalsAround(place: Point, radius: number, index: KDBush): number[] {
  const rivals = index.within(...place, radius);
  const isEnough = rivals.length >= Math.min(FEWEST_RIVALS, index.numItems);
  return isEnough ? rivals : rivalsAround(place, 2 * radius, index);
}

/** The nearest descriptor, and its ratio to the nearest at any other point. */
function bestOf(first: Features, from: number, second: Features, rivals: number[]): Pairing {
  const [best, ...rest] = rivals
    .map((to) => ({ to, squared: squaredDistance(first, from, second, to) }))
    .sort((a, b) => a.squared - b.squared);
  const [x, y] = positionOf(second, best.to);
  const runnerUp = rest.find(({ to }) => {
    const [otherX, otherY] = positionOf(second, to);
    return Math.hypot(otherX - x, otherY - y) > SAME_POINT * second.pixelSize;
  });
  return { from, to: best.to, score: distanceRatio(first, best.squared, runnerUp?.squared ?? 0) };
}

function squaredDistance(first: Features, from: number, second: Features, to: number): number {
  const length = first.descriptorLength;
  let sum = 0;
  for (let byte = 0; byte < length; byte++) {
    const step = first.descriptors[from * length + byte] - second.descriptors[to * length + byte];
    sum += step * step;
  }
  return sum;
}

/** Looks up the rows of a set that have a match's first point, and those that have its second. */
function sharingAnEnd(set: PointSet, near: number[]): (match: Float64Array) => number[][] {
  const end = (match: Float64Array, view: number): Point => [match[2 * view], match[2 * view + 1]];
  const indices = [0, 1].map((view) => indexPoints(set.count, (row) => end(rowOf(set, row), view)));
  return (match) => indices.map((index, view) => index.within(...end(match, view), near[view]));
}
