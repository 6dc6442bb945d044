/**
 * Candidates for one structure. A keypoint near it is compared only with those around the place
 * where the structure expects it, so look-alikes elsewhere no longer make it fail the ratio test.
 */
import type KDBush from "kdbush";
import { residualsTo } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import { pointsFromRows } from "../points.ts";
import { distanceRatio, isAsExpected, type Features } from "./features.ts";
import { indexPoints, type Expectation, type Guide } from "./guide.ts";
import { invertMap, zoomOf, type Point } from "./linear-map.ts";
import { positionOf, type Pairing } from "./matches.ts";

/** A new match must lie within this many of the structure's scales of its model… */
const GATE_SCALES = 3;

/** …or, if the structure is very precise, within this many searched pixels. */
const LEAST_GATE = 0.75;

/** A match must win among at least this many keypoints, so that few win by chance. */
const FEWEST_RIVALS = 40;

/** The ratio test among the rivals. It is mild, because place, size and angle are tested too. */
const MOST_RATIO = 0.9;

/** Points closer than this many searched pixels are the same point. */
export const SAME_POINT = 1.5;

export interface GuidedMatch {
  readonly from: number;
  readonly to: number;
  readonly row: readonly number[];
  /** The squared distance between the two descriptors. */
  readonly squared: number;
  /** From the structure's model, in pixels. */
  readonly residual: number;
}

/** Matches where the guide expects them and that agree with the model. Some may share a point. */
export function guidedMatches(
  first: Features,
  second: Features,
  { model, fitted, guide }: { model: ModelName; fitted: FittedModel; guide: Guide },
): GuidedMatch[] {
  const gate = Math.max(GATE_SCALES * fitted.scale, LEAST_GATE * second.pixelSize);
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

  const rows = pairings.map(({ from, to }) => [
    ...positionOf(first, from),
    ...positionOf(second, to),
  ]);
  const residuals = residualsTo(model, fitted.parameters, pointsFromRows(rows, 4));
  return pairings.flatMap(({ from, to }, at) => {
    if (residuals[at] > gate) return [];
    const squared = squaredDistance(first, from, second, to);
    return [{ from, to, row: rows[at], squared, residual: residuals[at] }];
  });
}

function looksAsExpected(
  first: Features,
  from: number,
  second: Features,
  to: number,
  { map }: Expectation,
): boolean {
  const sizeError = second.scales[to] / (first.scales[from] * zoomOf(map));
  // A keypoint points along a gradient, and gradients map by the inverse transposed.
  const [a, b, c, d] = invertMap(map);
  const [cos, sin] = [Math.cos(first.angles[from]), Math.sin(first.angles[from])];
  const angleError = second.angles[to] - Math.atan2(b * cos + d * sin, a * cos + c * sin);
  return isAsExpected(sizeError, angleError);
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
