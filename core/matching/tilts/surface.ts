/** Puts a seed to the test: aligned views of a real surface match as an easy pair does. */
import { MODELS } from "../../geometry/models.ts";
import { fitRobustly } from "../../geometry/robust-fit.ts";
import { invertHomography, transfer } from "../../geometry/two-view.ts";
import { type Matrix3, multiply } from "../../geometry/matrix3.ts";
import { centreOf, pointsFromRows, pointsToRows } from "../../points.ts";
import { Random } from "../../random.ts";
import { areApart } from "../coherence.ts";
import { isAsExpected } from "../features.ts";
import { pairKeypoints } from "../match.ts";
import { toMatches, type Matches } from "../matches.ts";
import type { MatchSettings } from "../settings.ts";
import type { ViewKeypoints } from "./patches.ts";
import type { Seed } from "./seeds.ts";

/** A match may lie off the seed by this many pixels of the views, and this share of its distance. */
const [DRIFT, DRIFT_SHARE] = [10, 0.4];

/** Pixels of the views within which a match lies on the plane. */
const ON_PLANE = 2.5;

/** Enough to draw four matches of a plane that holds a third of them. */
const SAMPLES = 400;

type Row = readonly number[];

/** Its homography is now that of the matches. All coordinates are the originals'. */
export interface Surface extends Seed {
  /** All that pass the settings' tests, on the plane or not. */
  readonly matches: Matches;
  /** The rows of those on the plane, one for each detail. */
  readonly support: readonly Row[];
}

export function matchAligned(
  [first, second]: readonly ViewKeypoints[],
  seed: Seed,
  settings: MatchSettings,
): Surface | null {
  const pairings = pairKeypoints(first, second, settings);
  const alike = pairings.filter(({ from, to }) =>
    isAsExpected(second.scales[to] / first.scales[from], second.angles[to] - first.angles[from]),
  );
  const intoView = invertHomography(first.view.toOriginal);
  const [x, y] = transfer(intoView, ...seed.centre);
  const near = pointsToRows(toMatches(first, second, alike).points).filter(
    ([x1, y1, x2, y2]) =>
      Math.hypot(x2 - x1, y2 - y1) < DRIFT + DRIFT_SHARE * Math.hypot(x1 - x, y1 - y),
  );
  const onPlane = consensusOf(near, Math.max(first.view.width, first.view.height));
  const fitted = fitRobustly(MODELS.homography, pointsFromRows(onPlane, 4));
  if (!fitted) return null;

  const inOriginals = ([x1, y1, x2, y2]: Row): Row => [
    ...transfer(first.view.toOriginal, x1, y1),
    ...transfer(second.view.toOriginal, x2, y2),
  ];
  const details: Row[] = [];
  for (const row of near) {
    if (liesOn(fitted.parameters, row, ON_PLANE) && details.every((it) => areApart(it, row)))
      details.push(row);
  }
  if (details.length === 0) return null;
  const support = details.map(inOriginals);
  const [centreX, centreY] = centreOf(pointsFromRows(support, 4), [...support.keys()]);
  const { points, scores } = toMatches(first, second, pairings);
  return {
    homography: multiply(second.view.toOriginal, multiply(fitted.parameters, intoView)),
    centre: [centreX, centreY],
    matches: { points: pointsFromRows(pointsToRows(points).map(inOriginals), 4), scores },
    support,
  };
}

function liesOn(homography: Matrix3, row: Row, tolerance: number): boolean {
  const [x, y] = transfer(homography, row[0], row[1]);
  return (x - row[2]) ** 2 + (y - row[3]) ** 2 < tolerance ** 2;
}

/** The most rows that one homography holds, by RANSAC. `unit` brings coordinates near 1. */
function consensusOf(rows: readonly Row[], unit: number): Row[] {
  const model = MODELS.homography;
  const scaled = rows.map((row) => row.map((value) => value / unit));
  const points = pointsFromRows(scaled, 4);
  const random = new Random(0);
  let best: Row[] = [];
  for (let drawn = 0; drawn < SAMPLES && rows.length > model.sampleSize; drawn++) {
    const sample = Int32Array.from({ length: model.sampleSize }, () => random.below(rows.length));
    for (const homography of model.solveMinimal(points, sample)) {
      const held = rows.filter((_, row) => liesOn(homography, scaled[row], ON_PLANE / unit));
      if (held.length > best.length) best = held;
    }
  }
  return best;
}
