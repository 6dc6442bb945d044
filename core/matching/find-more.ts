/** More matches for the structures of a pair, each guided by its model. No keypoint serves two. */
import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import { pointsFromRows, pointsToRows, type PointSet } from "../points.ts";
import { distanceRatio, type Features } from "./features.ts";
import { guideOf, indexPoints, reachOf } from "./guide.ts";
import { guidedMatches, SAME_POINT, type GuidedMatch } from "./guided.ts";
import { nearestDescriptors } from "./match.ts";
import type { Matches } from "./matches.ts";

/** A plane spreads from its newest matches up to this many times, as from window to window. */
const MOST_ROUNDS = 12;

type Row = readonly number[];

export interface LabelledMatches {
  readonly points: PointSet;
  readonly labels: Int32Array;
  readonly model: ModelName;
  /** Those to search for. The others still keep their keypoints. */
  readonly structures: readonly { readonly label: number; readonly fitted: FittedModel | null }[];
}

/** Their scores are on the matcher's scale, where 1 means that a look-alike is at least as near. */
export interface MoreMatches extends Matches {
  readonly labels: Int32Array;
}

interface Growth {
  readonly label: number;
  readonly reach: number;
  fitted: FittedModel;
  members: Row[];
  /** The members that have not yet been searched around. */
  newest: Row[];
}

/** Matches that agree with a structure's model, lie near its rows and are not yet in `points`. */
export function findMoreMatches(
  first: Features,
  second: Features,
  { points, labels, model, structures }: LabelledMatches,
): MoreMatches {
  // An object's matches only lie on lines, so a wrong one would lead the next further astray.
  const rounds = model === "homography" ? MOST_ROUNDS : 1;
  const known = pointsToRows(points);
  const near = [first, second].map(({ pixelSize }) => SAME_POINT * pixelSize);
  const inKnown = sharingAnEnd(known, near);
  const growths = structures.flatMap(({ label, fitted }): Growth[] => {
    const members = known.filter((_, row) => labels[row] === label);
    if (!fitted || members.length === 0) return [];
    return [{ label, fitted, members, newest: members, reach: reachOf(members, first.pixelSize) }];
  });

  let found: (GuidedMatch & { label: number })[] = [];
  for (let round = 0; round < rounds && growths.some((it) => it.newest.length > 0); round++) {
    const inFound = sharingAnEnd(
      found.map(({ row }) => row),
      near,
    );
    const isFree = ({ row }: GuidedMatch): boolean => {
      const [atFirst, atSecond] = inKnown(row);
      const isRepeat = atFirst.some((other) => atSecond.includes(other));
      const isTaken = [...atFirst, ...atSecond].some((other) => labels[other] > 0);
      return !isRepeat && !isTaken && inFound(row).flat().length === 0;
    };
    const claims = growths.flatMap(({ label, fitted, newest, reach }) => {
      if (newest.length === 0) return [];
      const guide = guideOf({ model, fitted, members: newest }, reach);
      const matches = guidedMatches(first, second, { model, fitted, guide });
      return matches.filter(isFree).map((match) => ({ ...match, label }));
    });
    const won = bestClaims(claims, near);
    found = found.concat(won);
    for (const growth of growths) {
      const rows = won.filter(({ label }) => label === growth.label).map(({ row }) => row);
      if (round + 1 < rounds) extend(growth, model, rows);
    }
  }

  const scores = scoresOf(first, second, found);
  const order = [...found.keys()].sort((a, b) => scores[a] - scores[b]);
  return {
    points: pointsFromRows(
      order.map((at) => found[at].row),
      4,
    ),
    scores: Float64Array.from(order, (at) => scores[at]),
    labels: Int32Array.from(order, (at) => found[at].label),
  };
}

/** Of claims on one point, the likest wins. Of two structures with one match, the nearer does. */
function bestClaims<Claim extends GuidedMatch>(claims: Claim[], near: number[]): Claim[] {
  const ranked = claims.toSorted((a, b) => a.squared - b.squared || a.residual - b.residual);
  const rivalsOf = sharingAnEnd(
    ranked.map(({ row }) => row),
    near,
  );
  return ranked.filter(({ row }, rank) =>
    rivalsOf(row)
      .flat()
      .every((other) => other >= rank),
  );
}

/** The scale stays, or each round would admit worse matches than the last. */
function extend(growth: Growth, model: ModelName, rows: Row[]): void {
  growth.newest = rows;
  if (rows.length === 0) return;
  const members = (growth.members = growth.members.concat(rows));
  const refitted = fitModel(model, pointsFromRows(members, 4), [...members.keys()]);
  if (refitted) growth.fitted = { ...refitted, scale: growth.fitted.scale };
}

/** As the matcher's: the distance to the partner over that to the nearest other in the whole photo. */
function scoresOf(first: Features, second: Features, found: readonly GuidedMatch[]): number[] {
  if (found.length === 0) return [];
  const { descriptorLength: length } = first;
  const descriptors = new Uint8Array(length * found.length);
  found.forEach(({ from }, at) =>
    descriptors.set(first.descriptors.subarray(length * from, length * (from + 1)), length * at),
  );
  const { forward, runnerUp } = nearestDescriptors(
    { descriptors, descriptorLength: length },
    second,
  );
  return found.map(({ to, squared }, at) =>
    forward.nearest[at] === to ? distanceRatio(first, squared, runnerUp[at]) : 1,
  );
}

/** Looks up the rows that have a match's first point, and those that have its second. */
function sharingAnEnd(rows: readonly Row[], near: number[]): (match: Row) => number[][] {
  const indices = [0, 2].map((x) =>
    indexPoints(rows.length, (at) => [rows[at][x], rows[at][x + 1]]),
  );
  return (match) =>
    indices.map((index, view) => index.within(match[2 * view], match[2 * view + 1], near[view]));
}
