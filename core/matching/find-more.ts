/** "Find more": grows each structure by guided matching. No keypoint is used twice. */
import { fitModel } from "../geometry/fit-model.ts";
import type { FittedModel } from "../geometry/fitted-model.ts";
import type { ModelName } from "../geometry/model-name.ts";
import { type PointSet, pointsFromRows, pointsToRows } from "../points.ts";
import { distanceRatio, type Features } from "./features.ts";
import {
  DUPLICATE_RADIUS,
  type GuidedMatch,
  guidedMatches,
  indexPoints,
  predictorOf,
  searchRadiusOf,
} from "./guided.ts";
import { nearestDescriptors } from "./match.ts";
import type { Matches } from "./matches.ts";

/** A plane grows outwards from its newest inliers for up to this many rounds. */
const MAX_ROUNDS = 12;

type Row = readonly number[];

export interface LabelledMatches {
  readonly points: PointSet;
  readonly labels: Int32Array;
  readonly model: ModelName;
  /** The structures to grow. The keypoints of all others stay reserved. */
  readonly structures: readonly { readonly label: number; readonly fitted: FittedModel | null }[];
}

/**
 * Scores are distance ratios, as the matcher's. 1 means that another keypoint's descriptor is at
 * least as near.
 */
export interface MoreMatches extends Matches {
  readonly labels: Int32Array;
}

interface GrowingStructure {
  readonly label: number;
  readonly searchRadius: number;
  fitted: FittedModel;
  inliers: Row[];
  /** The inliers whose surroundings have not yet been searched. */
  frontier: Row[];
}

/** Inliers of a structure's model that lie near its matches and are not yet in `points`. */
export function findMoreMatches(
  first: Features,
  second: Features,
  { points, labels, model, structures }: LabelledMatches,
): MoreMatches {
  // F constrains a match only to a line, so further rounds would propagate mismatches.
  const rounds = model === "homography" ? MAX_ROUNDS : 1;
  const known = pointsToRows(points);
  const duplicateRadii = [first, second].map(({ pixelSize }) => DUPLICATE_RADIUS * pixelSize);
  const inKnown = indexByEndpoints(known, duplicateRadii);
  const growing = structures.flatMap(({ label, fitted }): GrowingStructure[] => {
    const inliers = known.filter((_, row) => labels[row] === label);
    if (!fitted || inliers.length === 0) return [];
    return [
      {
        label,
        fitted,
        inliers,
        frontier: inliers,
        searchRadius: searchRadiusOf(inliers, first.pixelSize),
      },
    ];
  });

  let found: (GuidedMatch & { label: number })[] = [];
  for (let round = 0; round < rounds && growing.some((it) => it.frontier.length > 0); round++) {
    const inFound = indexByEndpoints(
      found.map(({ row }) => row),
      duplicateRadii,
    );
    const isFree = ({ row }: GuidedMatch): boolean => {
      const [atFirst, atSecond] = inKnown(row);
      const isDuplicate = atFirst.some((other) => atSecond.includes(other));
      const isTaken = [...atFirst, ...atSecond].some((other) => labels[other] > 0);
      return !isDuplicate && !isTaken && inFound(row).flat().length === 0;
    };
    const proposals = growing.flatMap(({ label, fitted, frontier, searchRadius }) => {
      if (frontier.length === 0) return [];
      const predict = predictorOf({ model, fitted, inliers: frontier }, searchRadius);
      const matches = guidedMatches(first, second, { model, fitted, predict });
      return matches.filter(isFree).map((match) => ({ ...match, label }));
    });
    const accepted = resolveConflicts(proposals, duplicateRadii);
    found = found.concat(accepted);
    for (const structure of growing) {
      const rows = accepted.filter(({ label }) => label === structure.label).map(({ row }) => row);
      if (round + 1 < rounds) extend(structure, model, rows);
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

/**
 * Of proposals that share a keypoint, the smallest descriptor distance wins, then the smallest
 * residual.
 */
function resolveConflicts<Proposal extends GuidedMatch>(
  proposals: Proposal[],
  duplicateRadii: number[],
): Proposal[] {
  const ranked = proposals.toSorted(
    (a, b) => a.squaredDistance - b.squaredDistance || a.residual - b.residual,
  );
  const conflictsOf = indexByEndpoints(
    ranked.map(({ row }) => row),
    duplicateRadii,
  );
  return ranked.filter(({ row }, rank) =>
    conflictsOf(row)
      .flat()
      .every((other) => other >= rank),
  );
}

/**
 * Refits the model but keeps its noise scale, or each round would admit worse matches than the
 * last.
 */
function extend(structure: GrowingStructure, model: ModelName, rows: Row[]): void {
  structure.frontier = rows;
  if (rows.length === 0) return;
  const inliers = (structure.inliers = structure.inliers.concat(rows));
  const refitted = fitModel(model, pointsFromRows(inliers, 4), [...inliers.keys()]);
  if (refitted) structure.fitted = { ...refitted, scale: structure.fitted.scale };
}

/** The distance ratio over all keypoints of the second photo, as in plain matching. */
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
  return found.map(({ to, squaredDistance }, at) =>
    forward.nearest[at] === to ? distanceRatio(first, squaredDistance, runnerUp[at]) : 1,
  );
}

/**
 * Returns a look-up of the rows that share a match's first point, and of those that share its
 * second.
 */
function indexByEndpoints(
  rows: readonly Row[],
  duplicateRadii: number[],
): (match: Row) => number[][] {
  const indices = [0, 2].map((x) =>
    indexPoints(rows.length, (at) => [rows[at][x], rows[at][x + 1]]),
  );
  return (match) =>
    indices.map((index, view) =>
      index.within(match[2 * view], match[2 * view + 1], duplicateRadii[view]),
    );
}
